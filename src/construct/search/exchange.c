/* A code hardly ever fails on a frame that a larger code around it decodes. So the failing frames
 * of the code plus a few guests, frozen bits let in for the round, hold the failures of every mask
 * between them, and can judge them all on common random numbers. */
#include "construct/search/exchange.h"

#include "construct/search/swaps.h"

#include <math.h>
#include <string.h>

enum { SCREEN_REPLICAS = 2, MOST_SCREENS = 8, MOST_REPEATS = 3 };

typedef struct {
    double guests;   /* how many to invite, in units of sqrt N */
    double room;     /* how many times the code's BLER the larger code may have */
    double replicas; /* at normal effort */
} round_plan;

static const round_plan ROUNDS[] = {{1.0, 8, 10}, {1.0, 6, 18}, {0.8, 5, 24}, {0.6, 3.5, 36}};

/* Plain data, for the checkpoint. */
typedef struct {
    uint32_t turn; /* counts rounds, and repeats of them */
    uint32_t round;
    double bler, quality;
    uint8_t mask[];
} exchange_state;

/* The best frozen bits by the prior order, each only after all the bits that dominate it. */
static void invite(const polarcons_code *code, const uint32_t *prior, uint32_t guests,
                   uint8_t *larger) {
    memcpy(larger, code->mask, code->n);
    for (uint32_t rank = 0; rank < code->n && guests > 0; rank++) {
        const uint32_t bit = prior[rank];
        if (!larger[bit] && !code->barred[bit] && may_join(code, larger, bit)) {
            larger[bit] = 1;
            guests--;
        }
    }
}

/* Freezes the guests that cost most, while the bank still tells which they are. */
static polarcons_status dismiss_on(call_state *run, const scenario *scene, double limit,
                                   frame_bank *bank, uint8_t *larger, arena *memory) {
    const uint32_t n = scene->code->n;
    uint32_t *guests = arena_alloc(memory, n, sizeof *guests);
    uint32_t count = 0;
    for (uint32_t i = 0; i < n; i++) {
        count += larger[i] && !scene->code->mask[i];
    }
    uint8_t *masks = arena_alloc(memory, count, n);
    uint8_t *wrong = arena_alloc(memory, count, bank->count);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    const double floor = fmax(limit, bank_weight(bank, NULL) / 6);
    while (bank_weight(bank, NULL) > floor) {
        count = 0;
        for (uint32_t i = 0; i < n; i++) {
            if (larger[i] && !scene->code->mask[i] && may_leave(larger, i)) {
                memcpy(masks + (size_t)count * n, larger, n);
                masks[(size_t)count * n + i] = 0;
                guests[count++] = i;
            }
        }
        if (count == 0) {
            break;
        }
        TRY(bank_decode(run, scene, bank, masks, count, wrong));
        uint32_t best = 0;
        double least = INFINITY;
        for (uint32_t i = 0; i < count; i++) {
            const double left = bank_weight(bank, wrong + (size_t)i * bank->count);
            best = left < least ? i : best;
            least = fmin(least, left);
        }
        larger[guests[best]] = 0;
        bank_keep(run, scene, wrong + (size_t)best * bank->count, bank);
    }
    return POLARCONS_OK;
}

/* Costly guests would fill the bank with their own failures, so small banks weed them out. */
static polarcons_status screen(call_state *run, const scenario *scene, double limit,
                               uint8_t *larger) {
    bool fits = false;
    for (uint32_t i = 0;
         i < MOST_SCREENS && !fits && memcmp(larger, scene->code->mask, scene->code->n) != 0; i++) {
        rare_run samples = {0};
        frame_bank bank;
        arena memory = {0};
        polarcons_status status = bank_draw(run, scene, SCREEN_REPLICAS, 1, &samples, &bank);
        if (status == POLARCONS_OK) {
            status = dismiss_on(run, scene, limit, &bank, larger, &memory);
        }
        fits = bank_weight(&bank, NULL) <= limit && rare_mean(&samples) <= 8 * limit;
        bank_free(&bank);
        arena_free(&memory);
        TRY(status);
    }
    return POLARCONS_OK;
}

/* The bank judged the new mask under the old mask's CRC checks. Under its own, a short CRC may let
 * a light codeword through, so a fresh estimate must come near what the bank promised. */
static polarcons_status confirm(construction *job, const polarcons_code *code, const uint8_t *mask,
                                double promised, bool *holds) {
    polarcons_code *changed = NULL;
    TRY(code_clone(code, &changed));
    code_set_mask(changed, mask);
    const scenario scene = construction_scenario(job, changed);
    rare_run samples = {0};
    const polarcons_status status = rare_extend(&job->run, &scene, SCREEN_REPLICAS, NULL, &samples);
    polarcons_code_destroy(changed);
    *holds = rare_mean(&samples) < 1.8 * promised;
    return status;
}

static polarcons_status play_round(construction *job, polarcons_code *code, exchange_state *state,
                                   arena *memory) {
    const uint32_t n = code->n;
    const round_plan *plan = &ROUNDS[state->round];
    uint32_t *prior = arena_alloc(memory, n, sizeof *prior);
    uint8_t *larger = arena_alloc(memory, n, 1);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(construction_prior_order(job, code, prior));
    invite(code, prior, (uint32_t)ceil(plan->guests * sqrt(n)), larger);
    const scenario scene = {code, larger, &job->decoder, job->channel, NULL};
    TRY(screen(&job->run, &scene, plan->room * state->bler, larger));

    rare_run samples = {0};
    frame_bank bank;
    swap_result found = {0};
    const uint32_t replicas = construction_replicas(job, n, plan->replicas);
    polarcons_status status =
        bank_draw(&job->run, &scene, MIN(replicas, (1U << 19) / n), 1, &samples, &bank);
    if (status == POLARCONS_OK && bank.count > 0) {
        status = swaps_search(&job->run, &scene, &bank, prior, state->mask, &found);
    }
    bank_free(&bank);
    TRY(status);
    bool holds = true;
    if (found.swaps > 0 && code->shape.crc_bits > 0) {
        TRY(confirm(job, code, state->mask, found.after, &holds));
    }
    if (!holds) {
        memcpy(state->mask, code->mask, n);
    }
    state->bler = fmax(holds ? found.after : found.before, state->bler / plan->room);
    /* A large gain means that the start was far off, and the same round may find more. */
    const bool far_off = holds && found.after < found.before / 2;
    const bool repeats = far_off && state->round == 0 && state->turn < MOST_REPEATS;
    state->round += !repeats;
    state->turn++;
    return POLARCONS_OK;
}

static polarcons_status improve_in(construction *job, polarcons_code *code, exchange_state *state) {
    loop_record record;
    TRY(call_resume(&job->run, state, sizeof *state + code->n, &record));
    for (;;) {
        code_set_mask(code, state->mask);
        if (construction_has_target(job)) {
            TRY(construction_move(job, state->quality));
        }
        if (state->round == COUNT_OF(ROUNDS)) {
            return POLARCONS_OK;
        }
        arena memory = {0};
        TRY(arena_finish(&memory, play_round(job, code, state, &memory)));
        if (construction_has_target(job)) {
            TRY(construction_follow(job, state->bler));
            state->bler = job->run.options.target_bler;
            state->quality = job->at.quality;
        }
        TRY(call_store(&job->run, &record));
    }
}

polarcons_status exchange_improve(construction *job, polarcons_code *code, double *bler) {
    arena memory = {0};
    exchange_state *state = arena_alloc(&memory, 1, sizeof *state + code->n);
    if (state == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    state->round = job->run.options.effort == POLARCONS_QUICK ? COUNT_OF(ROUNDS) - 1 : 0;
    state->bler = *bler;
    state->quality = job->at.quality;
    memcpy(state->mask, code->mask, code->n);
    const polarcons_status status = improve_in(job, code, state);
    *bler = state->bler;
    return arena_finish(&memory, status);
}
