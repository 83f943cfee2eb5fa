/* Decodes the first nodes of a list: the nodes on the left edge of the tree, which contain bit 0.
 *
 * Their LLRs depend on no decision, so they are computed once for a whole block, with a frame in
 * each lane. All paths of a frame then read the same values. */
#ifndef POLARCONS_DECODER_SCL_LANES_FIRST_NODES_H
#define POLARCONS_DECODER_SCL_LANES_FIRST_NODES_H

#include "decoder/scl/lanes/fork.h"
#include "decoder/tree/lanes/levels.h"

/* For each slot, the lane that holds word k of its frame's 32 bits. */
INLINE vu frame_lanes(const walk *w, uint32_t k) {
    const vu frame = (slot_numbers(0) >> w->slot_bits) + vu_splat(w->first_frame);
    return LANE_INDEX(frame * vu_splat(LANES_A_WORD) + vu_splat(word_place(k) % LANES_A_WORD));
}

/* Copies each frame's value from its 32-bit lane into all of that frame's slots. `lone` means that
 * a single frame fills the vector. */
INLINE vu spread(const vu *by_frame, vu lanes, bool lone) {
    if (!lone) {
        return vu_permute(*by_frame, lanes);
    }
    lane_word word;
    memcpy(&word, (const char *)by_frame + sizeof word * *(const lane_word *)&lanes, sizeof word);
    return vu_splat(word);
}

INLINE vu in_slots(const vu *by_frame, vu lanes) {
    return spread(by_frame, lanes, ROW_LIMIT > 1 && !NARROW);
}

INLINE vf input_row(const walk *w, const vu *row, vu frames) {
    (void)w;
    return as_floats(in_slots(row, frames));
}

INLINE bool has_first_child(const walk *w, uint32_t node, uint32_t size) {
    return size > 32 && w->kinds[node] == NODE_MIXED;
}

/* Where the LLRs of a first node below the root are stored. They use the root's rows of the tree,
 * which are free because the root's LLRs are read from the block. */
INLINE vf *first_place(const walk *w, uint32_t size) {
    return w->tree + (size_t)w->job->plan->n * ROW(w) + size;
}

INLINE const vf *first_llrs(const walk *w, uint32_t size) {
    const tree_job *job = w->job;
    const void *root = NARROW || w->list->takes_integers ? job->integers : (const void *)job->llr;
    return size == job->plan->n ? root : first_place(w, size);
}

/* Converts the block's LLRs to the number format of these lanes. Converting to floats overwrites
 * the integers. That is safe, because a pass on floats is always the last to run. */
INLINE void prepare_root(const list_job *list) {
    const tree_job *job = &list->tree;
    vf *root = job->integers;
    const uint32_t n = job->plan->n;
#if NARROW
    if (!list->takes_integers) {
        const float scale = 1 / job->limits.unit;
        for (uint32_t j = 0; j < n; j++) {
            root[j] = vf_from_floats(job->llr + j * BLOCK_FRAMES, scale);
        }
    }
#else
    if (list->takes_integers) {
        for (uint32_t j = 0; j < n; j++) {
            vu units;
            memcpy(&units, root + j, sizeof units);
            root[j] = vf_from_int(units) * job->limits.unit;
        }
    }
#endif
}

static void prepare_first_nodes(const walk *w) {
    prepare_root(w->list);
    for (uint32_t node = 1, size = w->job->plan->n; has_first_child(w, node, size);
         node *= 2, size /= 2) {
        check_nodes(first_llrs(w, size), size / 2, w->needs.exact, first_place(w, size / 2));
    }
}

/* `half` is at least 32. */
INLINE void first_right_llrs(const walk *w, const vu *llr, size_t half, const vu *left, bool lone,
                             vf *restrict child) {
    const vu frames = frame_lanes(w, LANES_A_WORD - 1);
    const sum_limits limits = w->limits;
    for (size_t start = 0; start < half; start += LANE_BITS) {
        vu signs[ROW_LIMIT];
        EACH_VECTOR(v, w) {
            signs[v] = left[start / LANE_BITS * ROW(w) + v];
        }
        UNROLL
        for (size_t bit = 0; bit < LANE_BITS; bit++) {
            const size_t j = start + bit;
            const vf upper = as_floats(spread(llr + j, frames, lone));
            const vf lower = as_floats(spread(llr + half + j, frames, lone));
            EACH_VECTOR(v, w) {
                child[j * ROW(w) + v] = bit_node(&limits, lower, vf_flip(upper, signs[v]));
                signs[v] <<= 1;
            }
        }
    }
}

static void decode_first_node(walk *w, uint32_t node, uint32_t size, vu *bits, vu *origin) {
    const vu *llr = (const vu *)first_llrs(w, size);
    const vu frames = frame_lanes(w, LANES_A_WORD - 1);
    if (!has_first_child(w, node, size)) {
        vf *rows = w->tree + (size_t)size * ROW(w);
        for (uint32_t j = 0; j < size; j++) {
            const vf value = as_floats(in_slots(llr + j, frames));
            EACH_VECTOR(v, w) {
                rows[j * ROW(w) + v] = value;
            }
        }
        decode_any(w, node, 0, size, rows, bits, origin);
        return;
    }
    const uint32_t half = size / 2;
    vu left_origin[ROW_LIMIT];
    vu right_origin[ROW_LIMIT];
    decode_first_node(w, 2 * node, half, bits, left_origin);
    if (try_early_end(w, 0, half, bits, left_origin, origin)) {
        return;
    }
    vf *child = w->tree + (size_t)half * ROW(w);
    if (ROW_LIMIT == 1 && !NARROW && w->slots == LANES) {
        first_right_llrs(w, llr, half, bits, true, child);
    } else {
        first_right_llrs(w, llr, half, bits, ROW_LIMIT > 1 && !NARROW, child);
    }
    vu *right = bits + half / LANE_BITS * ROW(w);
    decode_any(w, 2 * node + 1, half, half, child, right, right_origin);
    combine(w, half, bits, right, right_origin);
    EACH_VECTOR(v, w) {
        origin[v] = moved_bits(w, left_origin, right_origin, v);
    }
}

#endif
