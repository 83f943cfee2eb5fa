/* The end of a list's pass: selects the winning path, and completes the margin. */
#ifndef POLARCONS_DECODER_SCL_LANES_VERDICT_H
#define POLARCONS_DECODER_SCL_LANES_VERDICT_H

#include "decoder/shortcuts/lanes/pruning.h"

/* A list fails if the sent path is dropped, or if a wrong path wins the final selection. A single
 * branch overtakes the sent path more easily than a whole list does, so the final lead shrinks more
 * slowly as the noise becomes rarer. The margin scales the final lead by this factor, so that a
 * sampler approaches both kinds of failure. */
#define SELECTION_SCALE 0.5F

/* Each frame's result, copied into all of its slots. `wrong`, `fails` and `heavy` are not 0 if the
 * winner has a message error, fails the checks, or is a wrong word that is not light. `offered` is
 * the result of first_offered. */
typedef struct {
    /* The metrics of the sent path and of the best competing wrong path; NEVER if there is none. */
    vf sent, branch;
    vu winner; /* the winning path's slot */
    vu wrong, fails, heavy, offered;
} verdict;

INLINE uint32_t lane_of(const vu *vector, uint32_t lane) {
    return ((const lane_word *)vector)[lane];
}

INLINE float real_lane(const walk *w, const vf *vector, uint32_t lane) {
    return real_number(w->job, ((const lane_value *)vector)[lane]);
}

#if !NARROW
/* Returns a hash of a wrong word that would be tested against the checks before the sent word, or 0
 * if there is none. Such a word exists if the sent path was dropped, or if a wrong word that is not
 * light has a metric at least as good. */
static vu first_offered(const walk *w, const vu *fingerprints, const vf *branch, vf sent_end) {
    const vmask lost = vf_equal(sent_end, vf_splat(NEVER));
    const vu none = vu_splat(ALL_BITS);
    vu least = none;
    EACH_VECTOR(v, w) {
        const vf metric = vf_select(lost, w->metric[v], branch[v]);
        const vmask behind = vf_less(vf_min(sent_end, vf_splat(LOST_METRIC)), metric);
        least = vu_min(least, vu_select(behind, none, fingerprints[v] >> 1));
    }
    return ~slots_least(least, SLOTS(w));
}
#endif

/* Picks each frame's best path that passes the checks, or else its best path. Turns the codewords
 * into their u. */
static void judge_paths(const walk *w, vu *words, const vu *errors, verdict *found) {
    const tree_job *job = w->job;
    const vf never = vf_splat(NEVER);
    const vu zero = vu_splat(0);
    vu message_errors[ROW_LIMIT];
    vu fingerprints[ROW_LIMIT];
    vu heavy[ROW_LIMIT];
    vf passing[ROW_LIMIT];
    vf branch[ROW_LIMIT];
    passing[0] = branch[0] = never;
    EACH_VECTOR(v, w) {
        heavy[v] = errors[v];
        fingerprints[v] = zero;
        if (job->scale != NULL) {
            const vu weight = WIDTH_NAME(weigh_codeword)(job->plan, job->scale, words + v, ROW(w));
            heavy[v] &= ~spread_top(weight - vu_splat(job->scale->light_below));
        }
#if !NARROW
        for (uint32_t k = 0;
             w->list->looks_past_checks && job->scale != NULL && k < job->plan->words; k++) {
            fingerprints[v] = FINGERPRINT_STEP(fingerprints[v], words[k * ROW(w) + v]);
        }
#endif
        const vu is_sent = vu_select(vu_equal(errors[v], zero), vu_splat(1), zero);
        const word_errors checked =
            WIDTH_NAME(check_codeword)(job->plan, words + v, ROW(w), &is_sent);
        message_errors[v] = checked.message;
        passing[v] = vf_select(vu_equal(checked.checks, zero), w->metric[v], never);
        branch[v] = vf_select(vu_equal(heavy[v], zero), never,
                              w->list->looks_past_checks ? w->metric[v] : passing[v]);
    }
    const vmask passes = vf_less(least_of(w, passing), never);
    EACH_VECTOR(v, w) {
        passing[v] = vf_select(passes, passing[v], w->metric[v]);
    }
    const vf best = least_of(w, passing);
    vu winner = vu_splat(ALL_BITS);
    EACH_VECTOR(v, w) {
        winner = vu_min(winner, vu_select(vf_equal(passing[v], best), own_slots(v), winner));
    }
    found->winner = slots_least(winner, SLOTS(w));
    found->branch = least_of(w, branch);
    found->wrong = moved_bits(w, message_errors, &found->winner, 0);
    found->fails = vu_select(passes, zero, vu_splat(1));
    found->heavy = moved_bits(w, heavy, &found->winner, 0);
#if NARROW
    (void)fingerprints;
#else
    found->offered =
        w->list->looks_past_checks ? first_offered(w, fingerprints, branch, found->sent) : zero;
#endif
}

/* Whether another path could win, or could lower the margin, if it passed the checks. */
INLINE bool is_contested(const walk *w, vf sent, vf others) {
    const vf lead = vf_difference(others, sent);
    const vf safe = w->watched ? vf_sum(w->margin, w->margin) : vf_splat(0);
    return !vmask_all(vf_less(safe, lead));
}

/* 32 bits of the winner's word, for the frame whose slots begin at `lane`. */
INLINE uint32_t winning_bits(const walk *w, const vu *words, const verdict *found, uint32_t lane,
                             uint32_t k) {
    (void)w;
    const uint32_t slot = (lane_of(&found->winner, lane) - LANE_INDEX(0U)) / INDEX_STEP;
    uint32_t bits = 0;
    for (uint32_t part = 0; part < LANES_A_WORD; part++) {
        const vu *vector = words + (k * LANES_A_WORD + part) * ROW(w) + slot / GROUP_LANES;
        bits |= lane_of(vector, lane - lane % GROUP_LANES + slot % GROUP_LANES)
                << (32 - LANE_BITS * (part + 1));
    }
    return bits;
}

INLINE uint32_t frame_at(const walk *w, uint32_t lane) {
    return lane / GROUP_LANES * GROUP_FRAMES + w->first_frame +
           (lane % GROUP_LANES >> w->slot_bits);
}

static void fingerprint_winners(const walk *w, vu *words, const verdict *found,
                                frame_outcome *outcomes) {
    EACH_VECTOR(v, w) {
        WIDTH_NAME(transform_words)(w->job->plan, words + v, ROW(w));
    }
    for (uint32_t lane = 0; lane < LANES; lane += SLOTS(w)) {
        frame_outcome *outcome = outcomes + frame_at(w, lane);
        for (uint32_t k = 0; outcome->light && k < w->job->plan->words; k++) {
            outcome->fingerprint =
                FINGERPRINT_STEP(outcome->fingerprint, winning_bits(w, words, found, lane, k));
        }
    }
}

/* Writes the outcomes of a pass. Returns false instead if pruning may have changed the result. */
static bool finish_pass(const walk *w, vu *words, frame_outcome *outcomes) {
    const tree_job *job = w->job;
    const vf never = vf_splat(NEVER);
    vu errors[ROW_LIMIT];
    vf sent[ROW_LIMIT];
    vf others[ROW_LIMIT];
    sent[0] = others[0] = never;
    EACH_VECTOR(v, w) {
        errors[v] = vu_splat(0);
        for (uint32_t k = 0; k < job->plan->words * LANES_A_WORD; k++) {
            errors[v] |= words[k * ROW(w) + v];
        }
        sent[v] = vf_select(vu_equal(errors[v], vu_splat(0)), w->metric[v], never);
        others[v] = vf_select(vu_equal(errors[v], vu_splat(0)), never, w->metric[v]);
    }
    verdict found = {.sent = least_of(w, sent), .branch = never};
    const bool contested = is_contested(w, found.sent, least_of(w, others));
    if (w->prunes && (contested || !bound_held(w, found.sent))) {
        return false;
    }
    if (job->decided != NULL || contested) {
        judge_paths(w, words, errors, &found);
    }
    bool any_light = false;
    for (uint32_t lane = 0; lane < LANES; lane += SLOTS(w)) {
        const uint32_t frame = frame_at(w, lane);
        const float own = real_lane(w, &found.sent, lane);
        const float lead =
            (real_lane(w, &found.branch, lane) - MIN(own, LOST_METRIC)) * SELECTION_SCALE;
        const float margin = MIN(MIN(real_lane(w, &w->margin, lane), KNOWN_LLR), lead);
        frame_outcome *outcome = outcomes + frame;
        *outcome = (frame_outcome){.margin = margin > 0 ? margin : 0,
                                   .syndrome = lane_of(&found.offered, lane),
                                   .wrong = lane_of(&found.wrong, lane) != 0,
                                   .passes = lane_of(&found.fails, lane) == 0,
                                   .lost = own == INFINITY};
        outcome->light = outcome->wrong && !outcome->lost && lane_of(&found.heavy, lane) == 0;
        any_light |= outcome->light;
        for (uint32_t k = 0; job->decided != NULL && k < job->plan->words; k++) {
            job->decided[k * BLOCK_FRAMES + frame] = winning_bits(w, words, &found, lane, k);
        }
    }
    if (any_light) {
        fingerprint_winners(w, words, &found, outcomes);
    }
    return true;
}

#endif
