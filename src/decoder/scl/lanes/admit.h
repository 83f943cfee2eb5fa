/* Keeps the best L of a frame's L paths and their L branches. A path follows the sign of its LLR,
 * and its branch takes the opposite decision.
 *
 * The k-th best branch takes the slot of the k-th worst path, if the branch is strictly better.
 * That slot's `origin` then names the path from which the branch forked. On return, `branch` holds
 * only the metrics of the rejected branches. They stay in their slots if `in_place` is true, and
 * may otherwise be in any order. Among equal metrics, the branch in the lowest slot counts as best,
 * and the path in the highest slot as worst. */
#ifndef POLARCONS_DECODER_SCL_LANES_ADMIT_H
#define POLARCONS_DECODER_SCL_LANES_ADMIT_H

#include "decoder/scl/lanes/paths.h"

#if ROW_LIMIT <= 2

INLINE bool is_slot_digit(uint32_t slots, uint32_t digit) {
    return digit < GROUP_LANES * ROW_LIMIT && digit < slots;
}

/* Vector v of a row, after each slot s has been swapped with slot s ^ distance. */
INLINE vu partners(const vu *row, uint32_t v, uint32_t distance) {
    const vu vector = row[v ^ distance / GROUP_LANES];
    return distance % GROUP_LANES == 0 ? vector : vu_exchange(vector, distance % GROUP_LANES);
}

/* Ranks the branches from the best and the paths from the worst. Every slot is compared with every
 * other slot, and no comparison depends on an earlier one. `digit` is the top binary digit of the
 * distance between two slots, so it tells which slot is the lower. Metrics are compared as
 * integers. The loops have fixed lengths, so that the compiler can unroll them fully. */
INLINE void rank_slots(const walk *w, uint32_t slots, const vu *branch, const vu *path,
                       vu *branch_rank, vu *path_rank) {
    EACH_VECTOR(v, w) {
        branch_rank[v] = path_rank[v] = vu_splat(0);
    }
    UNROLL
    for (uint32_t place = 0; place < 5; place++) {
        const uint32_t digit = 1U << place;
        if (!is_slot_digit(slots, digit)) {
            continue;
        }
        EACH_VECTOR(v, w) {
            const vu is_higher = slot_numbers(v) >> place & 1U;
            const vu branch_bound = branch[v] + is_higher;
            const vu path_bound = path[v] + is_higher - 1U;
            vu branches_ahead = vu_splat(0);
            vu paths_ahead = vu_splat(0);
            UNROLL_WHOLE
            for (uint32_t low = 0; low < 16; low++) {
                const uint32_t distance = digit + low;
                if (low >= digit) {
                    continue;
                }
                branches_ahead =
                    vu_count_less(branches_ahead, partners(branch, v, distance), branch_bound);
                paths_ahead = vu_count_less(paths_ahead, path_bound, partners(path, v, distance));
            }
            branch_rank[v] += branches_ahead;
            path_rank[v] += paths_ahead;
        }
    }
}

/* For each slot, finds the slot of the branch that has the same rank as this slot's path. */
INLINE void match_ranks(const walk *w, uint32_t slots, const vu *branch_rank, const vu *path_rank,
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
                const vmask matches = vu_equal(partners(branch_rank, v, distance), path_rank[v]);
                step = vu_select(matches, vu_splat(distance * INDEX_STEP), step);
            }
            from[v] ^= step;
        }
    }
}

INLINE void admit_all(walk *restrict w, uint32_t slots, vf *restrict branch, vu *restrict origin,
                      bool in_place) {
    vu branches[ROW_LIMIT];
    vu ranked[ROW_LIMIT];
    vu paths[ROW_LIMIT];
    EACH_VECTOR(v, w) {
        branches[v] = as_bits(branch[v]);
        ranked[v] = branches[v] - NARROW; /* so that adding 1 to NEVER cannot overflow */
        paths[v] = as_bits(w->metric[v]) & w->usable[v];
    }
    vu branch_rank[ROW_LIMIT];
    vu path_rank[ROW_LIMIT];
    vu from[ROW_LIMIT];
    rank_slots(w, slots, ranked, paths, branch_rank, path_rank);
    match_ranks(w, slots, branch_rank, path_rank, from);
    vu entered = vu_splat(0);
    EACH_VECTOR(v, w) {
        const vf incoming = as_floats(moved_bits(w, branches, from, v));
        const vmask taken = vf_less(incoming, within_bound(w, as_floats(paths[v])));
        w->metric[v] = vf_select(taken, incoming, w->metric[v]);
        origin[v] = vu_select(taken, from[v], origin[v]);
        branch[v] = in_place ? branch[v] : vf_select(taken, vf_splat(NEVER), incoming);
        entered = vu_max(entered, vu_select(taken, path_rank[v] + 1U, vu_splat(0)));
    }
    w->worst = worst_of(w, w->metric);
    if (in_place) {
        entered = slots_greatest(entered, SLOTS(w));
        EACH_VECTOR(v, w) {
            const vmask stays = vu_equal(vu_max(branch_rank[v], entered), branch_rank[v]);
            branch[v] = vf_select(stays, branch[v], vf_splat(NEVER));
        }
    }
}

#endif

INLINE void admit_one_by_one(walk *w, vf *branch, vu *origin) {
    const vu nowhere = vu_splat(ALL_BITS);
    vf best = least_of(w, branch);
    vf greatest = w->watched && !FIXED ? w->worst : greatest_of(w, w->metric);
    do {
        vu from = nowhere;
        vu to = vu_splat(0);
        EACH_VECTOR(v, w) {
            from = vu_min(from, vu_select(vf_equal(branch[v], best), own_slots(v), nowhere));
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
            branch[v] = vf_select(enters & is_from, vf_splat(NEVER), branch[v]);
        }
        greatest = greatest_of(w, w->metric);
        w->worst = within_bound(w, greatest);
        best = least_of(w, branch);
    } while (vmask_any(vf_less(best, w->worst)));
}

#if ROW_LIMIT <= 2

/* The time and code size of ranking grow with the square of the list size. Ranking is therefore
 * inlined only for lists of up to SHORT_LIST slots. A list of two vectors admits its branches one
 * by one, unless more than FEW_BRANCHES of them beat the worst path. */
enum { SHORT_LIST = 8, FEW_BRANCHES = LANES / 3 };

OUT_OF_LINE void admit_to_long_list(walk *restrict w, vf *restrict branch, vu *restrict origin,
                                    bool in_place) {
    uint32_t branches = 0;
    EACH_VECTOR(v, w) {
        branches += vmask_count(vf_less(branch[v], w->worst));
    }
    if (ROW_LIMIT == 2 && branches <= FEW_BRANCHES) {
        admit_one_by_one(w, branch, origin);
    } else {
        admit_all(w, SLOTS(w) * ROW_LIMIT, branch, origin, in_place);
    }
}

/* The copies let the caller keep its rows in registers. */
INLINE void admit_branches(walk *w, vf *branch, vu *origin, bool in_place) {
    if (ROW_LIMIT == 1 && (GROUP_LANES <= SHORT_LIST || w->slots <= SHORT_LIST)) {
        admit_all(w, MIN(w->slots, SHORT_LIST), branch, origin, in_place);
        return;
    }
    vf branch_copy[ROW_LIMIT];
    vu origin_copy[ROW_LIMIT];
    EACH_VECTOR(v, w) {
        branch_copy[v] = branch[v];
        origin_copy[v] = origin[v];
    }
    admit_to_long_list(w, branch_copy, origin_copy, in_place);
    EACH_VECTOR(v, w) {
        branch[v] = branch_copy[v];
        origin[v] = origin_copy[v];
    }
}

#else

INLINE void admit_branches(walk *w, vf *branch, vu *origin, bool in_place) {
    (void)in_place;
    admit_one_by_one(w, branch, origin);
}

#endif

#endif
