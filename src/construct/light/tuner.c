#include "construct/light/tuner.h"

#include "estimate/light/light.h"
#include "support/hash.h"

#include <math.h>
#include <string.h>

/* The first draft may take WEIGH_WORK * N log2 N units of work to weigh, and at least
 * LEAST_WEIGH_WORK. More work lets heavier words be counted instead of sampled, but makes every
 * mask slower to try. Later drafts get WEIGH_SLACK times as much. */
enum { WEIGH_WORK = 4000, LEAST_WEIGH_WORK = 8000000, WEIGH_SLACK = 4 };
/* A draft is abandoned once its bound exceeds this multiple of the BLER. */
static const double HOPELESS = 4;
/* Rows are not made afresh for a bound below this share of the BLER. */
static const double NEGLIGIBLE = 0.02;

typedef struct {
    const tuner *tuner;
    const draft *from;
    const uint8_t *masks;
    tuning kind;
    char *drafts;
    uint64_t stream;
    polarcons_status *statuses;
} batch;

double tuner_rating(const tuner *t, const draft *d) {
    return d->light + columns_price(&t->rules, d);
}

static polarcons_status weigh(const tuner *t, scales *s, draft *d) {
    return scales_weigh(s, d, WEIGH_SLACK * t->weigh_work, HOPELESS * t->order.bler, &d->light,
                        NULL);
}

/* Builds new rows from scratch, and keeps them unless they rate worse than the draft's rows. */
static polarcons_status try_afresh(const tuner *t, column_job job, draft *spare) {
    draft *kept = job.draft;
    bool hopeless = false;
    draft_copy(spare, kept);
    job.draft = spare;
    TRY(columns_choose_afresh(&job, HOPELESS * t->order.bler, &hopeless));
    if (!hopeless) {
        TRY(weigh(t, job.scales, spare));
        if (tuner_rating(t, spare) <= tuner_rating(t, kept)) {
            draft_copy(kept, spare);
        }
    }
    return POLARCONS_OK;
}

/* Adapts the rows to a new mask. If only heavy bits have moved and the bound has hardly risen, new
 * rows would do no better, so none are tried. */
static polarcons_status tune_to_mask(const tuner *t, const draft *from, column_job job,
                                     draft *spare) {
    bool light_moved = false;
    for (uint32_t k = 0; k < t->rules.light_count; k++) {
        const uint32_t bit = t->rules.light_bits[k];
        if (draft_mask(from)[bit] != draft_mask(job.draft)[bit]) {
            light_moved = true;
            TRY(columns_improve_one(&job, bit));
        }
    }
    TRY(weigh(t, job.scales, job.draft));
    const double slack = NEGLIGIBLE * t->order.bler;
    return job.draft->light > (light_moved ? 0 : from->light) + slack ? try_afresh(t, job, spare)
                                                                      : POLARCONS_OK;
}

/* A CRC's bits move with the mask, and are no sources. */
static void turn_to_mask(scales *s, const uint8_t *mask, draft *d) {
    draft_set_mask(d, mask);
    scales_set_mask(s, mask);
    for (uint32_t r = 0; r < s->model.checks.count; r++) {
        draft_drop_source(d, s->model.checks.bits[r]);
    }
}

static polarcons_status tune(const batch *b, uint32_t worker, uint32_t item) {
    const tuner *t = b->tuner;
    column_job job = {&t->scales[worker], &t->rules, tuner_draft(t, b->drafts, item), 0};
    draft_copy(job.draft, b->from);
    turn_to_mask(job.scales,
                 b->masks != NULL ? b->masks + (size_t)item * t->n : draft_mask(b->from),
                 job.draft);
    bool hopeless = false;
    switch (t->order.column_work > 0 ? b->kind : TUNE_NOT) {
    case TUNE_MASK:
        return tune_to_mask(t, b->from, job, tuner_draft(t, t->spares, worker));
    case TUNE_POLISH:
        job.stream = item > 0 ? hash_mix(b->stream, item) : 0;
        TRY(item % 2 == 0 ? columns_choose_afresh(&job, INFINITY, &hopeless) : POLARCONS_OK);
        TRY(columns_improve_all(&job));
        break;
    case TUNE_GUARD:
        TRY(columns_guard(&job, (uint32_t)(sqrt(t->n) * (item + 1))));
        break;
    case TUNE_NOT:
        break;
    }
    return weigh(t, job.scales, job.draft);
}

static void tune_item(void *context, uint32_t worker, uint32_t item) {
    const batch *b = context;
    b->statuses[item] = tune(b, worker, item);
}

polarcons_status tuner_run(tuner *t, const draft *from, const uint8_t *masks, uint32_t count,
                           tuning kind, char *drafts) {
    arena memory = {0};
    batch b = {t,
               from,
               masks,
               kind,
               NULL,
               call_stream(t->run),
               arena_alloc(&memory, count, sizeof *b.statuses)};
    b.drafts = drafts;
    if (b.statuses == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    polarcons_status status = call_parallel(t->run, count, 0, tune_item, &b);
    for (uint32_t item = 0; item < count && status == POLARCONS_OK; item++) {
        status = b.statuses[item];
    }
    return arena_finish(&memory, status);
}

uint64_t tuner_work(const tuner *t) {
    uint64_t work = 0;
    for (uint32_t i = 0; i < t->threads; i++) {
        work += t->scales[i].work;
    }
    return work;
}

static polarcons_status set_light_weight(tuner *t, uint32_t max_weight) {
    for (uint32_t i = 0; i < t->threads; i++) {
        t->scales[i].prices.max_weight = max_weight;
    }
    t->rules =
        column_rules_create(t->scales, t->prior, t->order.bler, t->order.column_work, &t->memory);
    t->aside = light_set_aside(t->scales->code, max_weight, &t->memory);
    return t->memory.failed ? POLARCONS_NO_MEMORY : POLARCONS_OK;
}

static polarcons_status settle(tuner *t, draft *d) {
    scales *s = t->scales;
    column_job job = {s, &t->rules, d, 0};
    bool hopeless = false;
    const bool has_rows = d->row_count > 0;
    turn_to_mask(s, draft_mask(d), d);
    if (t->order.column_work > 0 && !has_rows) {
        TRY(columns_choose_afresh(&job, INFINITY, &hopeless));
    }
    uint32_t exact_below = 0;
    TRY(scales_weigh(s, d, t->weigh_work, INFINITY, &d->light, &exact_below));
    if (exact_below <= s->prices.max_weight) {
        TRY(set_light_weight(t, MAX(exact_below, 1) - 1));
        TRY(scales_weigh(s, d, WEIGH_SLACK * t->weigh_work, INFINITY, &d->light, NULL));
        /* Puncturing may hide too many words to count even those of weight 0. */
        d->light = isfinite(d->light) ? d->light : 0;
    }
    return t->order.column_work > 0 && has_rows ? try_afresh(t, job, tuner_draft(t, t->spares, 0))
                                                : POLARCONS_OK;
}

polarcons_status tuner_create(construction *job, const polarcons_code *code, tuner_order order,
                              draft *d, tuner *t) {
    const uint32_t n = code->coding.n;
    *t = (tuner){.run = &job->run, .order = order, .n = n};
    t->weigh_work = MAX(LEAST_WEIGH_WORK, (uint64_t)WEIGH_WORK * n * ceil_log2(n));
    const uint32_t threads = MIN(job->run.options.threads, MOST_DRAFTS);
    const word_prices prices =
        prices_create(job, code->coding.length, order.bler, order.share, &t->memory);
    t->scales = arena_alloc(&t->memory, threads, sizeof *t->scales);
    t->spares = arena_alloc(&t->memory, threads, draft_size(n));
    t->prior = arena_alloc(&t->memory, n, sizeof *t->prior);
    if (t->memory.failed) {
        return POLARCONS_NO_MEMORY;
    }
    while (t->threads < threads) {
        TRY(scales_create(code, prices, &t->scales[t->threads++], &t->memory));
    }
    TRY(construction_prior_order(job, code, t->prior));
    TRY(set_light_weight(t, prices.max_weight));
    return settle(t, d);
}

void tuner_release(tuner *t) {
    for (uint32_t i = 0; i < t->threads; i++) {
        scales_release(&t->scales[i]);
    }
    arena_free(&t->memory);
    t->threads = 0;
}
