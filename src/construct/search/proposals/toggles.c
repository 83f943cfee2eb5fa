/* Improves parity rows by toggling one source at a time. Changing a row does not give a subcode, so
 * a single bank cannot judge the change. Each of the two codes gets a small bank instead. */
#include "construct/search/proposals/banks.h"

#include <math.h>
#include <stdlib.h>

enum { BANK_REPLICAS = 4, MOST_SWEEPS = 3 };
/* The WEAK_BITS * sqrt(N) weakest message bits are tried as sources, each in the rows of the next
 * NEXT_ROWS frozen bits. */
enum { WEAK_BITS = 2, NEXT_ROWS = 3 };
/* At normal effort, a sweep checks about CHECKS toggles, each on a bank of its own. A toggle is
 * checked only if it rescues at least the fraction LEAST_RESCUE of the BLER. Another sweep follows
 * if the BLER fell by more than the fraction WORTH_A_SWEEP. */
static const double CHECKS = 12;
static const double LEAST_RESCUE = 0.05;
static const double WORTH_A_SWEEP = 0.15;
typedef struct {
    uint32_t bit, source;
    double rescued;
} toggle;

/* A draft, its code, and the frames on which that fails. */
typedef struct {
    draft *draft;
    polarcons_code *code;
    frame_bank bank;
} side;

typedef struct {
    construction *job;
    tuner *tuner;
    side kept, tried;

    toggle *toggles;
    uint32_t count;
    double gain; /* as a factor on the BLER */
} sweep;

static scenario scenario_of(const sweep *s, const side *one) {
    scenario scene = construction_scenario(s->job, one->code, FOR_SEARCH);
    scene.light = s->tuner->aside;
    return scene;
}

static polarcons_status draw_bank(const sweep *s, side *one) {
    const scenario scene = scenario_of(s, one);
    rare_run samples = {0};
    bank_free(&one->bank);
    return bank_draw(&s->job->run, &scene, BANK_REPLICAS, 1, &samples, &one->bank);
}

/* The share of one side's failures that the other decodes. */
static polarcons_status share_rescued(const sweep *s, const side *failing, const side *other,
                                      double *share) {
    const scenario scene = scenario_of(s, other);
    return pair_share_decoded(&s->job->run, &scene, &failing->bank, share);
}

static polarcons_status try_toggle(const sweep *s, toggle *change) {
    draft_copy(s->tried.draft, s->kept.draft);
    draft_toggle(s->tried.draft, change->bit, change->source);
    TRY(draft_apply(s->tried.draft, s->tried.code));
    return share_rescued(s, &s->kept, &s->tried, &change->rescued);
}

static int by_rescue(const void *a, const void *b) {
    const toggle *x = a;
    const toggle *y = b;
    if (x->rescued != y->rescued) {
        return x->rescued > y->rescued ? -1 : 1;
    }
    return x->source != y->source ? (x->source < y->source ? -1 : 1)
                                  : (x->bit > y->bit) - (x->bit < y->bit);
}

static polarcons_status list_toggles(sweep *s, uint32_t sources) {
    const polarcons_code *code = s->kept.code;
    const uint8_t *is_message = s->tuner->scales->is_message;
    const double weight = bank_weight(&s->kept.bank, NULL);
    const double least = LEAST_RESCUE * (weight + s->kept.draft->light) / weight;
    scales_set_mask(s->tuner->scales, code->coding.mask);
    for (uint32_t rank = code->coding.n; rank-- > 0 && sources > 0;) {
        const uint32_t source = s->tuner->prior[rank];
        sources -= is_message[source];
        for (uint32_t bit = source, left = is_message[source] ? NEXT_ROWS : 0;
             bit < code->coding.n && left > 0; bit++) {
            if (!code->coding.mask[bit] && !code->coding.barred[bit]) {
                toggle change = {bit, source, 0};
                TRY(try_toggle(s, &change));
                s->toggles[s->count] = change;
                s->count += change.rescued >= least;
                left--;
            }
        }
    }
    qsort(s->toggles, s->count, sizeof *s->toggles, by_rescue);
    return POLARCONS_OK;
}

/* Takes the toggle if it gains a standard error. `checks` counts down the banks drawn. */
static polarcons_status check_toggle(sweep *s, toggle change, uint32_t *checks) {
    TRY(try_toggle(s, &change));
    TRY(tuner_run(s->tuner, s->tried.draft, NULL, 1, TUNE_NOT, (char *)s->tried.draft));
    const double weight = bank_weight(&s->kept.bank, NULL);
    const double bler = weight + s->kept.draft->light;
    const double more_light = s->tried.draft->light - s->kept.draft->light;
    if (!(weight * change.rescued - more_light >= LEAST_RESCUE * bler)) {
        return POLARCONS_OK;
    }
    --*checks;
    double spoiled = 0;
    TRY(draw_bank(s, &s->tried));
    TRY(share_rescued(s, &s->tried, &s->kept, &spoiled));
    const pair_verdict pair = pair_judge(&s->kept.bank, change.rescued, &s->tried.bank, spoiled);
    const double saved = weight * (1 - pair.ratio) - more_light;
    if (saved > weight * pair.error) {
        const side former = s->kept;
        s->kept = s->tried;
        s->tried = former;
        s->gain *= 1 - saved / bler;
    }
    return POLARCONS_OK;
}

static polarcons_status sweep_in(sweep *s, const polarcons_code *code, draft *d, arena *memory) {
    const uint32_t sources = WEAK_BITS * (uint32_t)ceil(sqrt(code->coding.n));
    s->kept.draft = draft_create(code, memory);
    s->tried.draft = draft_create(code, memory);
    s->toggles = arena_alloc(memory, NEXT_ROWS * sources, sizeof *s->toggles);

    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(code_clone(code, &s->kept.code));
    TRY(code_clone(code, &s->tried.code));
    draft_copy(s->kept.draft, d);
    TRY(draft_apply(d, s->kept.code));
    TRY(draw_bank(s, &s->kept));
    TRY(s->kept.bank.count > 0 ? list_toggles(s, sources) : POLARCONS_OK);
    uint32_t checks = budget_count(s->job, CHECKS);
    for (uint32_t i = 0; i < s->count && checks > 0 && s->kept.bank.count > 0; i++) {
        TRY(check_toggle(s, s->toggles[i], &checks));
    }
    draft_copy(d, s->kept.draft);
    return POLARCONS_OK;
}

static void release(side *one) {
    polarcons_code_destroy(one->code);
    bank_free(&one->bank);
}

/* Plain data for the checkpoint, followed by the draft. */
typedef struct {
    uint64_t sweeps_left;
    double bler;
} toggles_state;

static polarcons_status improve_in(construction *job, const polarcons_code *code, tuner *t,
                                   toggles_state *state) {
    loop_entry record;
    TRY(call_resume(&job->run, state, sizeof *state + draft_size(code->coding.n), &record));
    while (state->sweeps_left > 0) {
        sweep s = {.job = job, .tuner = t, .gain = 1};
        arena memory = {0};
        const polarcons_status status = sweep_in(&s, code, (draft *)(state + 1), &memory);
        release(&s.kept);
        release(&s.tried);
        TRY(arena_finish(&memory, status));
        state->bler *= s.gain;
        state->sweeps_left = s.gain < 1 - WORTH_A_SWEEP ? state->sweeps_left - 1 : 0;
        TRY(call_store(&job->run, &record));
    }
    return POLARCONS_OK;
}

polarcons_status toggles_improve(construction *job, const polarcons_code *code, tuner *t, draft *d,
                                 double *bler) {
    arena memory = {0};
    toggles_state *state = arena_alloc(&memory, 1, sizeof *state + draft_size(code->coding.n));
    if (state == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    *state = (toggles_state){MOST_SWEEPS, *bler};
    draft_copy((draft *)(state + 1), d);
    const polarcons_status status = improve_in(job, code, t, state);
    draft_copy(d, (draft *)(state + 1));
    *bler = state->bler;
    return arena_finish(&memory, status);
}
