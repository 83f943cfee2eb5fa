/* Keeps the best L of a frame's paths and their rivals.
 *
 * The k-th best rival takes the slot of the k-th worst path, if it is better. Its slot's `origin`
 * then names the path that it came from, and `rival` keeps just those that stay out: `in_place`, or
 * else in any order. Among equals, the lowest rival is best, and the highest path is worst. */
#ifndef POLARCONS_DECODER_SCL_LANES_ADMIT_H
#define POLARCONS_DECODER_SCL_LANES_ADMIT_H

#include "decoder/scl/lanes/paths.h"

#if ROW_LIMIT <= 2

INLINE bool is_slot_digit(uint32_t slots, uint32_t digit) {
    return digit < GROUP_LANES * ROW_LIMIT && digit < slots;
}

/* Vector v of a row whose slots have changed places with those at `distance`. */
INLINE vu partners(const vu *row, uint32_t v, uint32_t distance) {
    const vu vector = row[v ^ distance / GROUP_LANES];
    return distance % GROUP_LANES == 0 ? vector : vu_exchange(vector, distance % GROUP_LANES);
}

/* Every slot meets every other, with no step waiting for the last. `digit` is the top one of the
 * distance, so it tells which of the two slots is the lower. Metrics order as their bits do. The
 * loops have fixed lengths, so that they unroll whole. */
INLINE void rank_slots(const walk *w, uint32_t slots, const vu *rival, const vu *path,
                       vu *rival_rank, vu *path_rank) {
    EACH_VECTOR(v, w) {
        rival_rank[v] = path_rank[v] = vu_splat(0);
    }
    UNROLL
    for (uint32_t place = 0; place < 5; place++) {
        const uint32_t digit = 1U << place;
        if (!is_slot_digit(slots, digit)) {
            continue;
        }
        EACH_VECTOR(v, w) {
            const vu is_higher = slot_numbers(v) >> place & 1U;
            const vu rival_bound = rival[v] + is_higher;
            const vu path_bound = path[v] + is_higher - 1U;
            vu rivals_ahead = vu_splat(0);
            vu paths_ahead = vu_splat(0);
            UNROLL_WHOLE
            for (uint32_t low = 0; low < 16; low++) {
                const uint32_t distance = digit + low;
                if (low >= digit) {
                    continue;
                }
                rivals_ahead =
                    vu_count_less(rivals_ahead, partners(rival, v, distance), rival_bound);
                paths_ahead = vu_count_less(paths_ahead, path_bound, partners(path, v, distance));
            }
            rival_rank[v] += rivals_ahead;
            path_rank[v] += paths_ahead;
        }
    }
}

/* The slot whose rival has the rank of each slot's path. */
INLINE void match_ranks(const walk *w, uint32_t slots, const vu *rival_rank, const vu *path_rank,
                        vu *from) {
    stay_in_place(w, from);
    UNROLL
    for (uint32_t place = 0; place < 5; place++) {
        const uint32_t digit = 1U << place;
        if (!is_slot_digit(slots, digit)) {
            continue;
        }
        EACH_VECTOR(v, w) {
            vu step = vu_splat(0);
            UNROLL_WHOLE
            for (uint32_t low = 0; low < 16; low++) {
                const uint32_t distance = digit + low;
                if (low >= digit) {
                    continue;
                }
                const vmask matches = vu_equal(partners(rival_rank, v, distance), path_rank[v]);
                step = vu_select(matches, vu_splat(distance * INDEX_STEP), step);
            }
            from[v] ^= step;
        }
    }
}

INLINE void admit_all(walk *restrict w, uint32_t slots, vf *restrict rival, vu *restrict origin,
                      bool in_place) {
    vu rivals[ROW_LIMIT];
    vu ranked[ROW_LIMIT];
    vu paths[ROW_LIMIT];
    EACH_VECTOR(v, w) {
        rivals[v] = as_bits(rival[v]);
        ranked[v] = rivals[v] - NARROW; /* which leaves room above NEVER */
        paths[v] = as_bits(w->metric[v]) & w->usable[v];
    }
    vu rival_rank[ROW_LIMIT];
    vu path_rank[ROW_LIMIT];
    vu from[ROW_LIMIT];
    rank_slots(w, slots, ranked, paths, rival_rank, path_rank);
    match_ranks(w, slots, rival_rank, path_rank, from);
    vu entered = vu_splat(0);
    EACH_VECTOR(v, w) {
        const vf incoming = as_floats(moved_bits(w, rivals, from, v));
        const vmask taken = vf_less(incoming, within_bound(w, as_floats(paths[v])));
        w->metric[v] = vf_select(taken, incoming, w->metric[v]);
        origin[v] = vu_select(taken, from[v], origin[v]);
        rival[v] = in_place ? rival[v] : vf_select(taken, vf_splat(NEVER), incoming);
        entered = vu_max(entered, vu_select(taken, path_rank[v] + 1U, vu_splat(0)));
    }
    w->worst = worst_of(w, w->metric);
    if (in_place) {
        entered = slots_greatest(entered, SLOTS(w));
        EACH_VECTOR(v, w) {
            const vmask stays = vu_equal(vu_max(rival_rank[v], entered), rival_rank[v]);
            rival[v] = vf_select(stays, rival[v], vf_splat(NEVER));
        }
    }
}

#endif

INLINE void admit_one_by_one(walk *w, vf *rival, vu *origin) {
    const vu nowhere = vu_splat(ALL_BITS);
    vf best = least_of(w, rival);
    vf greatest = w->watched && !FIXED ? w->worst : greatest_of(w, w->metric);
    do {
        vu from = nowhere;
        vu to = vu_splat(0);
        EACH_VECTOR(v, w) {
            from = vu_min(from, vu_select(vf_equal(rival[v], best), own_slots(v), nowhere));
            to = vu_max(to, vu_select(vf_equal(w->metric[v], greatest), own_slots(v) & w->usable[v],
                                      vu_splat(0)));
        }
        const vmask enters = vf_less(best, w->worst);
        from = slots_least(from, SLOTS(w));
        to = slots_greatest(to, SLOTS(w));
        EACH_VECTOR(v, w) {
            const vmask is_to = vu_equal(own_slots(v), to);
            const vmask is_from = vu_equal(own_slots(v), from);
            const vmask taken = enters & is_to;
            w->metric[v] = vf_select(taken, best, w->metric[v]);
            origin[v] = vu_select(taken, from, origin[v]);
            rival[v] = vf_select(enters & is_from, vf_splat(NEVER), rival[v]);
        }
        greatest = greatest_of(w, w->metric);
        w->worst = within_bound(w, greatest);
        best = least_of(w, rival);
    } while (vmask_any(vf_less(best, w->worst)));
}

#if ROW_LIMIT <= 2

/* Ranking costs the square of the length, in time and in code. So only a short list has it inline,
 * and in two vectors it pays only above so many rivals. */
enum { SHORT_LIST = 8, FEW_RIVALS = LANES / 3 };

OUT_OF_LINE void admit_to_long_list(walk *restrict w, vf *restrict rival, vu *restrict origin,
                                    bool in_place) {
    uint32_t rivals = 0;
    EACH_VECTOR(v, w) {
        rivals += vmask_count(vf_less(rival[v], w->worst));
    }
    if (ROW_LIMIT == 2 && rivals <= FEW_RIVALS) {
        admit_one_by_one(w, rival, origin);
    } else {
        admit_all(w, SLOTS(w) * ROW_LIMIT, rival, origin, in_place);
    }
}

/* The copies let the caller keep its rows in registers. */
INLINE void admit_rivals(walk *w, vf *rival, vu *origin, bool in_place) {
    if (ROW_LIMIT == 1 && (GROUP_LANES <= SHORT_LIST || w->slots <= SHORT_LIST)) {
        admit_all(w, MIN(w->slots, SHORT_LIST), rival, origin, in_place);
        return;
    }
    vf rival_copy[ROW_LIMIT];
    vu origin_copy[ROW_LIMIT];
    EACH_VECTOR(v, w) {
        rival_copy[v] = rival[v];
        origin_copy[v] = origin[v];
    }
    admit_to_long_list(w, rival_copy, origin_copy, in_place);
    EACH_VECTOR(v, w) {
        rival[v] = rival_copy[v];
        origin[v] = origin_copy[v];
    }
}

#else

INLINE void admit_rivals(walk *w, vf *rival, vu *origin, bool in_place) {
    (void)in_place;
    admit_one_by_one(w, rival, origin);
}

#endif

#endif
