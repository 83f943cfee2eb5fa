/* A supercode is the code with a few frozen bits turned into information bits. A code hardly ever
 * fails on a frame that its supercode decodes. A bank of the supercode's failing frames therefore
 * holds the failures of every mask inside the supercode, and can compare those masks on common
 * random numbers. For a list decoder, the bank leaves out errors into light words. Those errors are
 * computed for each mask from its own light words. */
#include "construct/search/proposals/banks.h"

#include <math.h>
#include <string.h>

enum { CONFIRM_REPLICAS = 2, MOST_REPEATS = 3 };
/* A bank holds at most BANK_SYMBOLS * REPLICA_CHAINS symbols, which is 512 MB. */
enum { BANK_SYMBOLS = 1 << 19 };

typedef struct {
    double extras;        /* how many bits to add, in units of sqrt N */
    double room;          /* the supercode's greatest BLER, as a multiple of the code's */
    double replicas;      /* at normal effort */
    uint64_t column_work; /* see column_rules */
    /* Skips the previous round's extra bits, which would otherwise crowd out all weaker
     * candidates. */
    bool looks_further;
} round_plan;

/* Without parity rows, most gains come from swapping neighbouring bits, and a supercode that
 * contains both neighbours fails often. These plans therefore favour a large `room` over many
 * replicas. */
static const round_plan FOR_MASK[] = {
    {1.0, 8, 6, 0, false}, {1.2, 12, 6, 0, false}, {0.8, 5, 7, 0, false}};
static const round_plan FOR_MASK_BRIEFLY[] = {{0.6, 3.5, 26, 0, false}};
static const round_plan TO_NOMINATE[] = {{0.8, 5, 8, 0, false}};
static const round_plan WITH_ROWS[] = {
    {1.0, 8, 10, 2000000, false}, {1.0, 12, 12, 2000000, true}, {1.0, 6, 18, 2000000, false},
    {0.8, 10, 18, 2000000, true}, {0.8, 5, 24, 4000000, false}, {0.6, 3.5, 36, 8000000, false}};

typedef struct {
    const round_plan *rounds;
    uint32_t count;
} schedule;

static schedule schedule_for(const construction *job, const exchange_order *order) {
    const bool brief = order->brief || job->run.options.effort == POLARCONS_QUICK;
    if (order->tunes_rows) {
        const uint32_t count = brief ? 1 : COUNT_OF(WITH_ROWS);
        return (schedule){WITH_ROWS + COUNT_OF(WITH_ROWS) - count, count};
    }
    if (construction_is_blind(job)) {
        return (schedule){TO_NOMINATE, COUNT_OF(TO_NOMINATE)};
    }
    if (brief) {
        return (schedule){FOR_MASK_BRIEFLY, COUNT_OF(FOR_MASK_BRIEFLY)};
    }
    return (schedule){FOR_MASK, COUNT_OF(FOR_MASK)};
}

/* Plain data for the checkpoint, followed by the draft, the last round's larger mask, and the bits
 * that supercode_trim has banned. */
typedef struct {
    uint32_t turn; /* counts rounds, and repeats of them */
    uint32_t round;
    uint64_t idle; /* the rounds since the last that gained more than a negligible amount */
    double bler, quality;
} exchange_state;

static size_t state_size(uint32_t n) {
    return sizeof(exchange_state) + draft_size(n) + 2 * (size_t)n;
}

typedef struct {
    construction *job;
    const exchange_order *order;
    exchange_state *state;
    draft *draft;
    polarcons_code *tried; /* the code that samples are drawn for */
    tuner tuner;
    frame_bank bank;
    arena memory;
} turn;

/* The bank judged the new mask with the old mask's CRC checks. With the new mask's own checks, a
 * short CRC may let a light word through. A fresh estimate must therefore come near the BLER that
 * the bank promised, or at least lie below the old one. The promise is too low by the luck of the
 * swaps, so the fresh estimate corrects it. */
static polarcons_status confirm(const turn *t, swap_result *found, bool *holds) {
    TRY(draft_apply(t->draft, t->tried));
    scenario scene = construction_scenario(t->job, t->tried, FOR_SEARCH);
    scene.light = t->tuner.aside;
    rare_run samples = {0};
    TRY(rare_extend(&t->job->run, &scene, CONFIRM_REPLICAS, NULL, &samples));
    const double fresh = rare_mean(&samples) + t->draft->light;
    *holds = fresh < fmax(1.8 * found->after, found->before);
    found->after = fmax(found->after, sqrt(found->after * fresh));
    return POLARCONS_OK;
}

static polarcons_status climb_on_bank(turn *t, const round_plan *plan, swap_result *found) {
    call_state *run = &t->job->run;
    const uint32_t n = t->tried->coding.n;
    uint32_t *prior = arena_alloc(&t->memory, n, sizeof *prior);
    uint8_t *larger = (uint8_t *)t->draft + draft_size(n);
    if (t->memory.failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(construction_prior_order(t->job, t->tried, prior));
    const scenario scene = {t->tried,        larger,         &t->job->decoder,
                            t->job->channel, t->tuner.aside, FOR_SEARCH};
    const swap_ground ground = {&scene,         &t->bank,
                                prior,          t->order->share > 0 ? &t->tuner : NULL,
                                &t->job->nodes, budget_negligible(t->job)};
    if (!plan->looks_further) {
        memset(larger, 0, n);
    }
    TRY(supercode_choose(t->tried, prior, ground.tuner, t->draft,
                         (uint32_t)ceil(plan->extras * sqrt(n)), larger));
    if (t->order->tunes_rows) {
        TRY(supercode_give_rows(t->tried, prior, larger, call_stream(run)));
    }
    /* A ban no longer holds after a large gain, and after none the banned bits may be all that is
     * left. */
    if (t->state->idle > 0 || t->state->round == 0) {
        memset(larger + n, 0, n);
    }
    TRY(supercode_trim(run, &scene, plan->room * t->state->bler, larger, larger + n));
    rare_run samples = {0};
    /* The bank's noise matters only as far as its frames make up the BLER. */
    const double sampled = fmax(0.4, 1 - t->draft->light / t->state->bler);
    const uint32_t replicas = budget_replicas(t->job, n, plan->replicas * sampled);
    TRY(bank_draw(run, &scene, MIN(replicas, BANK_SYMBOLS / MAX(n, scenario_rows(&scene))), 1,
                  &samples, &t->bank));
    TRY(construction_is_blind(t->job) ? supercode_add_own(run, &scene, &t->bank) : POLARCONS_OK);
    const bool fails = t->bank.count > 0 || t->draft->light > 0;
    return fails ? swaps_search(run, &ground, t->draft, found) : POLARCONS_OK;
}

static polarcons_status play_round(turn *t, const polarcons_code *code, schedule all) {
    exchange_state *state = t->state;
    const round_plan *plan = &all.rounds[state->round];
    TRY(code_clone(code, &t->tried));
    if (t->order->share > 0) {
        const tuner_order order = {state->bler, t->order->share, plan->column_work};
        TRY(tuner_create(t->job, code, order, t->draft, &t->tuner));
    }
    draft *start = draft_create(code, &t->memory);
    if (start == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    draft_copy(start, t->draft);
    swap_result found = {0};
    TRY(climb_on_bank(t, plan, &found));
    const double promised = found.after;
    bool holds = true;
    if (found.swaps > 0 && code->shape.crc_bits > 0 && !construction_is_blind(t->job)) {
        TRY(confirm(t, &found, &holds));
    }

    if (!holds) {
        draft_copy(t->draft, start);
    }
    state->bler = fmax(holds ? found.after : found.before, state->bler / plan->room);
    /* A large gain means that the start was far off, and the same round may find more. */
    const bool far_off = holds && found.after < found.before / 2;
    const bool repeats =
        far_off && all.count > 1 && state->round == 0 && state->turn < MOST_REPEATS;
    state->round += !repeats;
    state->turn++;
    /* With parity rows, and on QAM where the prior order is a poor guide, the next round tries
     * other bits. So there it takes two idle rounds to end the search. */
    const bool gains = promised < found.before * exp(-budget_negligible(t->job));
    state->idle = gains ? 0 : state->idle + 1;
    if (state->idle > (t->order->tunes_rows || code->shape.modulation > POLARCONS_QPSK)) {
        state->round = all.count;
    }
    return POLARCONS_OK;
}

static polarcons_status improve_in(construction *job, polarcons_code *code,
                                   const exchange_order *order, exchange_state *state, draft *d) {
    const schedule all = schedule_for(job, order);
    loop_entry record;
    TRY(call_resume(&job->run, state, state_size(code->coding.n), &record));
    for (;;) {
        TRY(draft_apply(d, code));
        if (construction_has_target(job)) {
            TRY(construction_move(job, state->quality));
        }
        if (state->round >= all.count) {
            return POLARCONS_OK;
        }
        turn t = {.job = job, .order = order, .state = state, .draft = d};
        const polarcons_status status = play_round(&t, code, all);
        polarcons_code_destroy(t.tried);
        tuner_release(&t.tuner);
        bank_free(&t.bank);
        TRY(arena_finish(&t.memory, status));
        if (construction_has_target(job)) {
            TRY(construction_follow(job, state->bler));
            state->bler = job->run.options.target_bler;
            state->quality = job->at.quality;
        }
        TRY(call_store(&job->run, &record));
    }
}

polarcons_status exchange_improve(construction *job, polarcons_code *code, draft *d,
                                  exchange_order *order) {
    arena memory = {0};
    exchange_state *state = arena_alloc(&memory, 1, state_size(code->coding.n));
    if (state == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    *state = (exchange_state){.bler = order->bler, .quality = job->at.quality};
    draft *stored = (draft *)(state + 1);
    draft_copy(stored, d);
    const polarcons_status status = improve_in(job, code, order, state, stored);
    draft_copy(d, stored);
    order->bler = state->bler;
    return arena_finish(&memory, status);
}

static polarcons_status improve_mask(construction *job, polarcons_code *code, double *bler) {
    /* Before a search with parity bits, this one only supplies a start and a rival. */
    exchange_order order = {.bler = *bler,
                            .brief = parity_is_wanted(job) && !job->run.options.search_crc};
    if (decoder_always_lists(job->decoder.type) && job->decoder.settings.list_size > 1) {
        TRY(prices_true_share(job, code, order.bler, &order.share));
    }
    arena memory = {0};
    draft *d = draft_create(code, &memory);
    TRY(arena_finish(&memory,
                     d != NULL ? exchange_improve(job, code, d, &order) : POLARCONS_NO_MEMORY));
    *bler = order.bler;
    return POLARCONS_OK;
}

/* A decoder without a margin may fail on a frame that it decodes with a supercode. Its bank only
 * nominates a mask, which must then win on fresh samples. The channel stays where it is meanwhile.
 */
polarcons_status propose_swaps(search *s) {
    if (!construction_is_blind(s->job)) {
        race_clear(s->race);
        return improve_mask(s->job, s->code, &s->bler);
    }
    polarcons_code *code = NULL;
    TRY(code_clone(s->code, &code));
    construction fixed = construction_fork(s->job);
    fixed.run.options.target_bler = 0;
    double bler = s->bler;
    polarcons_status status = construction_join(s->job, &fixed, improve_mask(&fixed, code, &bler));
    if (status == POLARCONS_OK) {
        status = race_add_copy(s->race, code, 1);
    }
    polarcons_code_destroy(code);
    return status;
}
