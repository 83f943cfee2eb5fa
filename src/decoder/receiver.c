#include "decoder/receiver.h"

#include <math.h>
#include <string.h>

/* A margin smaller by 2 is about e times rarer. DSCF's margin is SC's plus this range while SC
 * is right, and within the range after that, where it measures how nearly the flips failed. */
#define FLIP_MARGIN_RANGE 32.0F

/* Where most blocks have an error, a shortcut for the others is tried at least once in so many. */
enum { LONGEST_PAUSE = 32 };

void copy_lane(uint32_t lanes, uint32_t rows, const void *from, uint32_t from_lane, void *to,
               uint32_t to_lane) {
    const size_t width = sizeof(float);
    for (size_t j = 0; j < rows; j++) {
        memcpy((char *)to + (j * lanes + to_lane) * width,
               (const char *)from + (j * lanes + from_lane) * width, width);
    }
}

receiver *receiver_create(const kernel *kernel, const code_model *model,
                          const polarcons_decoder *decoder, uint32_t wants, arena *memory) {
    receiver *r = arena_alloc(memory, 1, sizeof *r);
    if (r == NULL) {
        return NULL;
    }
    *r = (receiver){.kernel = kernel,
                    .decoder = *decoder,
                    .wants = wants,
                    .plan = plan_allocate(model, memory)};
    const size_t row = sizeof(float) * kernel->lanes;
    /* Narrow lanes may give a frame only 8 slots of each vector, and need twice the words. */
    const size_t slots = (size_t)1 << ceil_log2(decoder->list_size);
    const size_t narrow_vectors = decoder->arithmetic == POLARCONS_FIXED ? MIN(slots, 32) / 8 : 0;
    const size_t list_row = MAX(row * MAX(1, narrow_vectors), sizeof(float) * slots);
    r->llr = arena_alloc(memory, model->n, row);
    r->ties = arena_alloc(memory, r->plan.words, row);
    r->job = (decode_job){.plan = &r->plan,
                          .exact = decoder->arithmetic == POLARCONS_EXACT,
                          .limits = decoder_limits(decoder),
                          .genie = (wants & WANT_GENIE) != 0,
                          .list_size = decoder->list_size};
    r->job.looks_past_checks = (wants & WANT_FALSE_PASSES) && !decoder_retries(decoder);
    r->job.wants_margin =
        (wants & (WANT_MARGINS | WANT_FALSE_PASSES)) == WANT_MARGINS || r->job.looks_past_checks;
    r->job.tree = arena_alloc(memory, model->n, decoder_has_list(decoder) ? 2 * list_row : row);
    r->job.words = arena_alloc(memory, r->plan.words, 4 * list_row);
    r->job.debt = arena_alloc(memory, 1, sizeof *r->job.debt);
    r->job.sums = arena_alloc(memory, packed_words(model->parity.capacity), 2 * list_row);
    if (decoder->arithmetic == POLARCONS_FIXED) {
        r->job.frozen_node = arena_alloc(memory, decoder_has_list(decoder) ? model->n : 0, row);
        r->job.integers = arena_alloc(memory, model->n, row);
    }
    if (wants & WANT_BITS) {
        r->job.decided = arena_alloc(memory, r->plan.words, row);
    }
    if ((wants & WANT_TRACE) || decoder->kind == POLARCONS_DSCF) {
        r->trace = arena_alloc(memory, model->n, row);
    }
    if (decoder_retries(decoder)) {
        r->waiting_llr = arena_alloc(memory, model->n, row);
        r->waiting_ties = arena_alloc(memory, r->plan.words, row);
    }
    if (decoder->kind == POLARCONS_DSCF && decoder->flip_set != NULL && (wants & WANT_MARGINS)) {
        r->unflippable = (code_model){.n = model->n, .mask = arena_alloc(memory, model->n, 1)};
        r->unflippable_plan = plan_allocate(&r->unflippable, memory);
        r->unflippable.message.bits = r->unflippable_plan.information;
    }
    if (memory->failed) {
        return NULL;
    }
    receiver_update(r);
    return r;
}

void receiver_update(receiver *r) {
    r->has_keys = false;
    plan_update(&r->plan);
    r->flips = 0;
    for (uint32_t i = 0; r->decoder.kind == POLARCONS_DSCF && i < r->plan.n; i++) {
        const bool allowed = r->decoder.flip_set == NULL || r->decoder.flip_set[i];
        r->flips += r->flips < r->decoder.flips && r->plan.model->mask[i] && allowed;
    }
    if (r->unflippable.mask != NULL) {
        for (uint32_t i = 0; i < r->plan.n; i++) {
            r->unflippable.mask[i] = r->plan.model->mask[i] && !r->decoder.flip_set[i];
        }
        plan_update(&r->unflippable_plan);
    }
}

void receiver_expect_rounded(receiver *r) {
    r->comes_rounded = true;
    r->job.takes_integers = r->decoder.kind == POLARCONS_SCL;
}

void receiver_take_keys(receiver *r, const uint32_t *keys) {
    const size_t size = sizeof *keys * r->kernel->lanes;
    if (!r->has_keys || memcmp(r->keys, keys, size) != 0) {
        r->kernel->make_messages(&r->plan, keys, r->ties);
        memcpy(r->keys, keys, size);
        r->has_keys = true;
    }
}

static void deliver(const receiver *r, frame_sink sink, uint32_t lane, frame_outcome outcome) {
    *sink.outcome = outcome;
    for (uint32_t k = 0; sink.bits != NULL && k < r->plan.words; k++) {
        sink.bits[k] = r->job.decided[k * r->kernel->lanes + lane];
    }
}

/* Takes a retry's decision in place of SC's, unless an earlier word has passed the checks. */
static void offer(const receiver *r, uint32_t lane, frame_outcome retried) {
    const frame_sink sink = r->waiting[lane];
    if (sink.outcome->passes) {
        sink.outcome->false_pass |= sink.outcome->wrong && outcome_is_sent(retried);
        return;
    }
    retried.margin = sink.outcome->margin;
    retried.syndrome = sink.outcome->syndrome;
    retried.weight = sink.outcome->weight;
    deliver(r, sink, lane, retried);
}

static decode_job job_for(const receiver *r, const float *llr, const uint32_t *ties,
                          uint32_t frames) {
    decode_job job = r->job;
    job.llr = llr;
    job.ties = ties;
    job.frames = frames;
    return job;
}

static float margin_left(frame_outcome outcome) {
    return outcome_is_sent(outcome) || outcome.light ? outcome.margin : 0;
}

/* Apart from a false pass, adaptive SCL fails only when SC and the list both do. */
static void retry_with_list(receiver *r) {
    const decode_job job = job_for(r, r->waiting_llr, r->waiting_ties, r->waiting_count);
    frame_outcome outcomes[MAX_LANES];
    r->kernel->list(&job, outcomes);
    for (uint32_t lane = 0; lane < r->waiting_count; lane++) {
        frame_outcome *outcome = r->waiting[lane].outcome;
        offer(r, lane, outcomes[lane]);
        if (job.wants_margin) {
            outcome->margin = fmaxf(outcome->margin, margin_left(outcomes[lane]));
            outcome->light = outcome->wrong && outcomes[lane].light;
            outcome->fingerprint = outcomes[lane].fingerprint;
        }
    }
}

/* The right flip was close to failing if another bit nearly erred too, or if its metric nearly fell
 * behind that of the first flip that is not tried. For margins, flips go past a false pass. */
static void retry_with_flips(receiver *r) {
    const uint32_t n = r->plan.n;
    const float alpha = (float)r->decoder.alpha;
    _Alignas(64) uint32_t flip[MAX_LANES];
    _Alignas(64) float metric[MAX_LANES];
    float right_metric[MAX_LANES] = {0};
    float right_margin[MAX_LANES] = {0};
    bool solved[MAX_LANES] = {false};
    frame_outcome outcomes[MAX_LANES];
    decode_job job = job_for(r, r->waiting_llr, r->waiting_ties, r->waiting_count);
    job.trace = r->trace;
    r->kernel->sc(&job, outcomes);
    r->kernel->rate_flips(&r->plan, alpha, r->decoder.flip_set, r->trace);
    job.trace = NULL;
    job.flip = flip;
    uint32_t unsolved = r->waiting_count;
    for (uint32_t tried = 0; tried < r->flips && (unsolved > 0 || job.wants_margin); tried++) {
        r->kernel->next_flip(n, r->trace, flip, metric);
        if (unsolved == 0) {
            continue;
        }
        r->kernel->sc(&job, outcomes);
        for (uint32_t lane = 0; lane < r->waiting_count; lane++) {
            if (outcomes[lane].passes && !solved[lane]) {
                offer(r, lane, outcomes[lane]);
                solved[lane] = !outcomes[lane].wrong || !(r->wants & WANT_MARGINS);
                right_metric[lane] = metric[lane];
                right_margin[lane] = margin_left(outcomes[lane]);
                unsolved -= solved[lane];
            }
        }
    }
    if (job.wants_margin) {
        r->kernel->next_flip(n, r->trace, flip, metric);
        for (uint32_t lane = 0; lane < r->waiting_count; lane++) {
            const float lead =
                fminf(right_margin[lane], (metric[lane] - right_metric[lane]) / alpha);
            r->waiting[lane].outcome->margin =
                FLIP_MARGIN_RANGE * lead / (lead + FLIP_MARGIN_RANGE);
        }
    }
}

void receiver_flush(receiver *r) {
    if (r->waiting_count > 0) {
        (r->decoder.kind == POLARCONS_DSCF ? retry_with_flips : retry_with_list)(r);
        r->waiting_count = 0;
    }
}

/* An error outside the flip set is beyond repair, so those bits count without the added range. */
static void add_flip_range(const receiver *r, decode_job job, frame_outcome *outcomes) {
    frame_outcome unflippable[MAX_LANES];
    if (r->unflippable.mask != NULL) {
        job.plan = &r->unflippable_plan;
        job.decided = NULL;
        r->kernel->sc(&job, unflippable);
    }
    for (uint32_t lane = 0; lane < job.frames; lane++) {
        outcomes[lane].margin += FLIP_MARGIN_RANGE;
        if (r->unflippable.mask != NULL) {
            outcomes[lane].margin = fminf(outcomes[lane].margin, margin_left(unflippable[lane]));
        }
    }
}

static bool needs_retry(const receiver *r, frame_outcome first) {
    if (!(r->wants & WANT_MARGINS)) {
        return !first.passes;
    }
    if (r->decoder.kind == POLARCONS_DSCF) {
        return !outcome_is_sent(first);
    }
    return !(r->wants & WANT_FALSE_PASSES) || (first.wrong && first.passes);
}

bool receiver_decode_if_right(receiver *r, uint32_t frames, frame_outcome *outcomes) {
    const polarcons_decoder_kind kind = r->decoder.kind;
    const bool serves = kind == POLARCONS_SC ? (r->wants & ~(uint32_t)WANT_MARGINS) == 0
                                             : kind != POLARCONS_SCL && r->wants == WANT_OUTCOMES;
    if (!serves || r->job.limits.unit > 0) {
        return false;
    }
    if (r->pause > 0) {
        r->pause--;
        return false;
    }
    const decode_job job = job_for(r, r->llr, NULL, frames);
    _Alignas(64) float least[MAX_LANES];
    r->kernel->follow_block(&job, least);
    bool right = true;
    for (uint32_t lane = 0; lane < frames; lane++) {
        right &= least[lane] > 0;
        outcomes[lane] = (frame_outcome){.margin = least[lane], .passes = true};
    }
    r->pause = right ? 0 : r->misses;
    r->misses = right ? 0 : MIN(r->misses + 1, LONGEST_PAUSE);
    return right;
}

void receiver_decode(receiver *r, uint32_t frames, frame_outcome *outcomes, uint32_t *bits) {
    const uint32_t lanes = r->kernel->lanes;
    decode_job job = job_for(r, r->llr, r->ties, frames);
    job.trace = (r->wants & WANT_TRACE) ? r->trace : NULL;
    if (job.limits.unit > 0 && !r->comes_rounded) {
        r->kernel->quantise(&job, r->llr);
    }
    frame_outcome first[MAX_LANES];
    const bool final = !decoder_retries(&r->decoder) && !job.looks_past_checks;
    const bool direct = final && frames == lanes && bits == NULL;
    (r->decoder.kind == POLARCONS_SCL ? r->kernel->list : r->kernel->sc)(&job,
                                                                         direct ? outcomes : first);
    if (direct) {
        return;
    }
    if (job.wants_margin && r->decoder.kind == POLARCONS_DSCF) {
        add_flip_range(r, job, first);
    }
    frame_sink sinks[MAX_LANES];
    for (uint32_t lane = 0; lane < frames; lane++) {
        sinks[lane].outcome = outcomes + lane;
        sinks[lane].bits = bits != NULL ? bits + lane * r->plan.words : NULL;
        deliver(r, sinks[lane], lane, first[lane]);
        if (job.looks_past_checks) {
            outcomes[lane].false_pass =
                first[lane].wrong && first[lane].passes && !first[lane].light;
        }
    }
    for (uint32_t lane = 0; decoder_retries(&r->decoder) && lane < frames; lane++) {
        outcomes[lane].margin = margin_left(first[lane]);
        if (needs_retry(r, first[lane])) {
            copy_lane(lanes, r->plan.n, r->llr, lane, r->waiting_llr, r->waiting_count);
            copy_lane(lanes, r->plan.words, r->ties, lane, r->waiting_ties, r->waiting_count);
            r->waiting[r->waiting_count++] = sinks[lane];
            if (r->waiting_count == lanes) {
                receiver_flush(r);
            }
        }
    }
}
