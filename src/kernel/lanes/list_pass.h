/* The start and end of a list's pass over as many frames as fit a vector. Part of list.h. */
#ifndef POLARCONS_KERNEL_LANES_LIST_PASS_H
#define POLARCONS_KERNEL_LANES_LIST_PASS_H

#include "kernel/lanes/spine.h"

/* A lone rival passes the sent path more easily than a whole list does, so its lead shrinks more
 * slowly as the noise grows rarer. Counting that lead at half keeps both ways to fail in view. */
#define SELECTION_SCALE 0.5F

/* Gives each frame one path, and its ties in every slot. */
static void start_pass(walk *w) {
    const decode_job *job = w->job;
    EACH_VECTOR(v, w) {
        const vu slot = own_slots(v) & (w->slots - 1);
        const vmask usable = vu_equal(vu_min(slot, vu_splat(job->list_size - 1)), slot);
        w->metric[v] = vf_select(vu_equal(slot, vu_splat(0)), vf_splat(0), vf_splat(INFINITY));
        w->usable[v] = vu_select(usable, vu_splat(UINT32_MAX), vu_splat(0));
        w->wrong[v] = vu_splat(0);
    }
    w->worst = worst_of(w, w->metric);
    w->margin = vf_splat(KNOWN_LLR);
    start_sums(w);
    for (uint32_t k = 0; k < job->plan->words; k++) {
        w->ties[k] = in_slots((const vu *)job->ties + k, own_frames(w));
    }
}

typedef struct {
    vu errors, fingerprint;
    vu heavy; /* not 0 unless the word is light */
    word_errors found;
} path_end;

/* Turns the codewords in vector v into their u. */
INLINE path_end examine_paths(const walk *w, vu *words, uint32_t v) {
    const decode_job *job = w->job;
    path_end end = {.errors = vu_splat(0), .fingerprint = vu_splat(0)};
    for (uint32_t k = 0; k < job->plan->words; k++) {
        end.errors |= words[k * ROW(w) + v];
    }
    end.heavy = end.errors;
    if (job->scale != NULL) {
        for (uint32_t k = 0; k < job->plan->words; k++) {
            end.fingerprint = FINGERPRINT_STEP(end.fingerprint, words[k * ROW(w) + v]);
        }
        const vu weight = ISA_NAME(weigh_codeword)(job, words + v, ROW(w));
        end.heavy &= ~spread_top(weight - job->scale->light_below);
    }
    end.found = ISA_NAME(check_codeword)(job->plan, words + v, ROW(w));
    return end;
}

/* Not 0 if the sent path was lost, or if a heavy word is at least as good. */
static vu first_offered(const walk *w, const vu *fingerprints, const vf *rival, vf sent_end) {
    const vmask lost = vf_equal(sent_end, vf_splat(INFINITY));
    const vu none = vu_splat(UINT32_MAX);
    vu least = none;
    EACH_VECTOR(v, w) {
        const vf metric = vf_select(lost, w->metric[v], rival[v]);
        const vmask behind = vf_less(vf_min(sent_end, vf_splat(1e37F)), metric);
        least = vu_min(least, vu_select(behind, none, fingerprints[v] >> 1));
    }
    return ~slots_least(least, SLOTS(w));
}

/* Picks each frame's best path that passes the checks, or else its best path. */
static void finish_pass(const walk *w, vu *words, frame_outcome *outcomes) {
    const decode_job *job = w->job;
    const vf never = vf_splat(INFINITY);
    const vu zero = vu_splat(0);
    vu message_errors[ROW_LIMIT];
    vu fingerprints[ROW_LIMIT];
    vu heavy[ROW_LIMIT];
    vf passing[ROW_LIMIT];
    vf sent[ROW_LIMIT];
    vf rival[ROW_LIMIT];
    passing[0] = sent[0] = rival[0] = never;
    EACH_VECTOR(v, w) {
        const path_end end = examine_paths(w, words, v);
        message_errors[v] = end.found.message;
        fingerprints[v] = end.fingerprint;
        heavy[v] = end.heavy;
        passing[v] = vf_select(vu_equal(end.found.checks, zero), w->metric[v], never);
        sent[v] = vf_select(vu_equal(end.errors, zero), w->metric[v], never);
        rival[v] = vf_select(vu_equal(end.heavy, zero), never,
                             job->looks_past_checks ? w->metric[v] : passing[v]);
    }
    const vmask passes = vf_less(least_of(w, passing), never);
    EACH_VECTOR(v, w) {
        passing[v] = vf_select(passes, passing[v], w->metric[v]);
    }
    const vf best = least_of(w, passing);
    vu winner = vu_splat(UINT32_MAX);
    EACH_VECTOR(v, w) {
        winner = vu_min(winner, vu_select(vf_equal(passing[v], best), own_slots(v), winner));
    }
    winner = slots_least(winner, SLOTS(w));

    const vf sent_end = least_of(w, sent);
    const vf lead = (least_of(w, rival) - vf_min(sent_end, vf_splat(1e37F))) * SELECTION_SCALE;
    const vu positive = as_bits(vf_abs(vf_max(vf_min(w->margin, lead), vf_splat(0))));
    const vf margin = as_floats(slots_least(positive, SLOTS(w)));
    const vu wrong = moved_bits(w, message_errors, &winner, 0);
    const vu passed = vu_select(passes, vu_splat(1), zero);
    const vu fingerprint = moved_bits(w, fingerprints, &winner, 0);
    const vu chose_heavy = moved_bits(w, heavy, &winner, 0);
    const vu offered =
        job->looks_past_checks ? first_offered(w, fingerprints, rival, sent_end) : zero;
    for (uint32_t lane = 0; lane < LANES; lane += SLOTS(w), outcomes++) {
        *outcomes = (frame_outcome){.margin = ((const float *)&margin)[lane],
                                    .syndrome = ((const uint32_t *)&offered)[lane],
                                    .fingerprint = ((const uint32_t *)&fingerprint)[lane],
                                    .wrong = ((const uint32_t *)&wrong)[lane] != 0,
                                    .passes = ((const uint32_t *)&passed)[lane] != 0,
                                    .lost = ((const float *)&sent_end)[lane] == INFINITY};
        outcomes->light =
            outcomes->wrong && !outcomes->lost && ((const uint32_t *)&chose_heavy)[lane] == 0;
    }
    for (uint32_t k = 0; job->decided != NULL && k < job->plan->words; k++) {
        store_by_frame(w, moved_bits(w, words + k * ROW(w), &winner, 0), (vu *)job->decided + k);
    }
}

void ISA_NAME(LIST_FUNCTION)(const decode_job *job, frame_outcome *outcomes) {
    const code_plan *plan = job->plan;
    const uint32_t slots = 1U << ceil_log2(job->list_size);
    walk w = {.job = job,
              .kinds = plan->kinds,
              .tree = (vf *)job->tree,
              .ties = (vu *)job->words,
              .slots = slots,
              .vectors = (slots + LANES - 1) / LANES,
              .exact = job->exact,
              .watched = job->wants_margin || job->trace != NULL};
    prepare_spine(&w);
    vu *words = w.ties + plan->words;
    for (; w.first_frame < job->frames; w.first_frame += LANES / SLOTS(&w)) {
        vu origin[ROW_LIMIT];
        start_pass(&w);
        decode_spine(&w, 1, plan->n, words, origin);
        finish_pass(&w, words, outcomes + w.first_frame);
    }
}

#endif
