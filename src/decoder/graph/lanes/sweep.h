/* One iteration of BP or SCAN, from the channel to u and back. The including file sets IN_ORDER. If
 * it is true (SCAN), a node's right child uses the messages that the left child has just returned.
 * If it is false (BP), the right child uses those of the previous iteration.
 *
 * The subgraphs of a node's two children share no messages, so even BP can be computed depth first.
 * A node of only frozen bits always returns infinite LLRs, and a node of only information bits
 * always returns 0. */
#ifndef POLARCONS_DECODER_GRAPH_LANES_SWEEP_H
#define POLARCONS_DECODER_GRAPH_LANES_SWEEP_H

#include "decoder/graph/graph.h"
#include "decoder/lanes/packed.h"
#include "decoder/tree/arithmetic.h"

/* An LLR of at least this magnitude cannot be rounded to 0 by the scaling of the check nodes. */
#define CLEAR_LLR 1e-15F

typedef struct {
    vf scale;
    vu started; /* all ones in the lanes whose layers hold messages of their own frame */
    const uint8_t *kinds;
    const vu *ties;
    vu *u; /* null if no decisions are wanted */
    size_t stride;
    bool exact;
} sweep;

/* Reads a node's messages towards u from `in`, and writes its messages towards x to `out`. `in` and
 * `out` may be the same array. The children's messages are stored at `below`. */
typedef void node_visit(const sweep *s, uint32_t node, uint32_t first, uint32_t size, const vf *in,
                        vf *out, vf *below);

INLINE vf of_sum(vf one, vf other, vf scale, bool exact) {
    const vf llr = check_node(one, other, exact);
    return exact || IN_ORDER ? llr : llr * scale;
}

/* In a node without frozen bits, u is the polar transform of the signs of the node's LLRs. Returns
 * false, and decides nothing, if the node has several bits and an LLR is too close to 0. */
INLINE bool try_hard_decisions(const sweep *s, uint32_t first, uint32_t size, const vf *in) {
    vu *u = s->u + first / 32;
    if (size == 1) {
        *u |= hard_decision(*in, s->ties[first / 32] << first % 32) >> first % 32;
        return true;
    }
    vf least = vf_abs(in[0]);
    UNROLL
    for (uint32_t j = 1; j < size; j++) {
        least = vf_least_magnitude(least, in[j]);
    }
    if (vmask_any(vf_less(least, vf_splat(CLEAR_LLR)))) {
        return false;
    }
    for (uint32_t k = 0; k < words_for(size); k++) {
        vu signs = vu_splat(0);
        UNROLL
        for (uint32_t j = 0; j < MIN(size, 32); j++) {
            signs |= (as_bits(in[32 * k + j]) & SIGN_BIT) >> j;
        }
        u[k] |= transform_word(signs, size) >> first % 32;
    }
    for (uint32_t half = 1; half < size / 32; half *= 2) {
        for (uint32_t k = half; k < size / 32; k = (k + 1) | half) {
            u[k - half] ^= u[k];
        }
    }
    return true;
}

INLINE void split(const sweep *s, uint32_t node, uint32_t first, size_t half, const vf *in, vf *out,
                  vf *restrict below, node_visit *descend, bool exact) {
    const vf scale = s->scale;
    /* The messages from the u layer are constant, so they are valid even in the first iteration. */
    const vu known = half > 1 ? s->started : vu_splat(ALL_BITS);
    vf *right = below + half;
    for (size_t j = 0; j < half; j++) {
        const vf b = as_floats(as_bits(right[j]) & known);
        const vf to_a = of_sum(in[j], in[half + j] + b, scale, exact);
        if (!IN_ORDER) {
            const vf a = as_floats(as_bits(below[j]) & known);
            right[j] = of_sum(a, in[j], scale, exact) + in[half + j];
        }
        below[j] = to_a;
    }
    descend(s, 2 * node, first, (uint32_t)half, below, below, below + s->stride);
    for (size_t j = 0; IN_ORDER && j < half; j++) {
        right[j] = of_sum(below[j], in[j], scale, exact) + in[half + j];
    }
    descend(s, 2 * node + 1, first + (uint32_t)half, (uint32_t)half, right, right,
            right + s->stride);
    for (size_t j = 0; j < half; j++) {
        const vf sum = of_sum(below[j], in[half + j] + right[j], scale, exact);
        out[half + j] = of_sum(below[j], in[j], scale, exact) + right[j];
        out[j] = sum;
    }
}

/* Writes the messages of an all-frozen or all-information node without visiting its children.
 * Returns false if the children must be visited. */
INLINE bool try_whole(const sweep *s, uint32_t node, uint32_t first, uint32_t size, const vf *in,
                      vf *out) {
    const uint8_t kind = s->kinds[node];
    if (kind == NODE_MIXED ||
        (kind == NODE_FREE && s->u != NULL && !try_hard_decisions(s, first, size, in))) {
        return false;
    }
    const vf answer = vf_splat(kind == NODE_FREE ? 0 : INFINITY);
    UNROLL
    for (uint32_t j = 0; j < size; j++) {
        out[j] = answer;
    }
    return true;
}

INLINE void visit_1(const sweep *s, uint32_t node, uint32_t first, uint32_t size, const vf *in,
                    vf *out, vf *below) { /* NOLINT: a visit's type */
    (void)size, (void)below;
    try_whole(s, node, first, 1, in, out);
}

/* Small nodes are compiled for each size, in min-sum. */
#define SMALL_NODE(linkage, size, half)                                                            \
    linkage void visit_##size(const sweep *s, uint32_t node, uint32_t first, uint32_t ignored,     \
                              const vf in[], vf out[], vf below[]) {                               \
        (void)ignored;                                                                             \
        if (!try_whole(s, node, first, size, in, out)) {                                           \
            split(s, node, first, half, in, out, below, visit_##half, false);                      \
        }                                                                                          \
    }
SMALL_NODE(INLINE, 2, 1)
SMALL_NODE(INLINE, 4, 2)
SMALL_NODE(OUT_OF_LINE, 8, 4)

static void visit_any(const sweep *s, uint32_t node, uint32_t first, uint32_t size, const vf *in,
                      vf *out, vf *below) {
    if (size == 8 && !s->exact) {
        visit_8(s, node, first, size, in, out, below);
    } else if (try_whole(s, node, first, size, in, out)) {
        return;
    } else if (s->exact) {
        split(s, node, first, size / 2, in, out, below, visit_any, true);
    } else {
        split(s, node, first, size / 2, in, out, below, visit_any, false);
    }
}

/* Runs one iteration. If `decides` is true, it leaves u in the job's word. */
INLINE void sweep_graph(const graph_job *job, vu started, bool decides) {
    const sweep s = {.scale = vf_splat(job->scale),
                     .started = started,
                     .kinds = job->plan->kinds,
                     .ties = (const vu *)job->ties,
                     .u = decides ? (vu *)job->word : NULL,
                     .stride = job->stride,
                     .exact = job->exact};
    vf *layers = (vf *)job->layers;
    memset(job->word, 0, sizeof(vu) * job->plan->words);
    visit_any(&s, 1, 0, job->plan->n, (const vf *)job->llr, layers, layers + job->stride);
}

#endif
