/* The nodes that hold bit 0. Part of list.h.
 *
 * Their LLRs depend on no decision, so they are worked out once for a whole block, with a frame in
 * each lane, and all paths of a frame read the same. */
#ifndef POLARCONS_KERNEL_LANES_SPINE_H
#define POLARCONS_KERNEL_LANES_SPINE_H

/* The frame of each slot. */
INLINE vu own_frames(const walk *w) {
    return (vu_lane() >> ceil_log2(SLOTS(w))) + w->first_frame;
}

/* From a frame in each lane to a frame in all its slots. */
INLINE vu in_slots(const vu *by_frame, vu frames) {
    return ROW_LIMIT > 1 ? vu_splat(((const uint32_t *)by_frame)[*(const uint32_t *)&frames])
                         : vu_permute(*by_frame, frames);
}

INLINE bool spine_goes_on(const walk *w, uint32_t node, uint32_t size) {
    return size > 32 && w->kinds[node] == NODE_MIXED;
}

/* Below the root they lie in the root's rows of the tree, which then has no use for them. */
INLINE vf *spine_place(const walk *w, uint32_t size) {
    return w->tree + (size_t)w->job->plan->n * ROW(w) + size;
}

INLINE const vf *spine_llrs(const walk *w, uint32_t size) {
    return size == w->job->plan->n ? (const vf *)w->job->llr : spine_place(w, size);
}

static void prepare_spine(const walk *w) {
    for (uint32_t node = 1, size = w->job->plan->n; spine_goes_on(w, node, size);
         node *= 2, size /= 2) {
        const vf *llr = spine_llrs(w, size);
        vf *child = spine_place(w, size / 2);
        for (uint32_t j = 0; j < size / 2; j++) {
            child[j] = check_node(llr[j], llr[size / 2 + j], w->exact);
        }
    }
}

static void decode_spine(walk *w, uint32_t node, uint32_t size, vu *bits, vu *origin) {
    const vu *llr = (const vu *)spine_llrs(w, size);
    const vu frames = own_frames(w);
    if (!spine_goes_on(w, node, size)) {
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
    decode_spine(w, 2 * node, half, bits, left_origin);
    vf *child = w->tree + (size_t)half * ROW(w);
    UNROLL
    for (uint32_t j = 0; j < half; j++) {
        const vf upper = as_floats(in_slots(llr + j, frames));
        const vf lower = as_floats(in_slots(llr + half + j, frames));
        EACH_VECTOR(v, w) {
            child[j * ROW(w) + v] =
                bit_node(w, lower, vf_flip(upper, bits[j / 32 * ROW(w) + v] << (j % 32)));
        }
    }
    vu *right = bits + half / 32 * ROW(w);
    decode_any(w, 2 * node + 1, half, half, child, right, right_origin);
    combine(w, half, bits, right, right_origin);
    EACH_VECTOR(v, w) {
        origin[v] = moved_bits(w, left_origin, right_origin, v);
    }
}

#endif
