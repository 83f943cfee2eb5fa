/* Builds a ladder: by following the margin, as in subset simulation, or with cooling.c. */
#include "estimate/rare/ladder.h"

#include "estimate/rare/pilot.h"

#include <math.h>
#include <stdlib.h>

enum { PILOT_STATES = PILOT_CHAINS * CHAIN_STEPS };

static const double RUNG_SHARE = 0.2; /* the share of each rung that the next rung holds */
/* A replica searches for false passes until it should have met ERRORS_A_SEARCH errors. That number
 * balances the work between the two routes. While the search has cost less than the descent to it,
 * it continues up to ERRORS_A_CHEAP_SEARCH errors. */
static const double ERRORS_A_SEARCH = 8;
static const double ERRORS_A_CHEAP_SEARCH = 100;

static const rung FAILING = {.law = {0, 1}};

static int by_distance(const void *a, const void *b) {
    return (*(const distance *)a > *(const distance *)b) -
           (*(const distance *)a < *(const distance *)b);
}

/* How many of the sorted states the next rung holds. If failures make up half of the usual share or
 * more, the next rung holds just the failures. Returns 0 if all states have the same distance. */
static uint32_t states_kept(const distance *sorted, uint32_t states) {
    const uint32_t share = (uint32_t)(states * RUNG_SHARE);
    uint32_t kept = sorted[share / 2] == 0 ? share / 2 + 1 : share;
    const distance bound = sorted[kept - 1];
    if (bound == sorted[states - 1] && bound != 0) {
        while (kept > 0 && sorted[kept - 1] == bound) {
            kept--;
        }
        return kept;
    }
    while (kept < states && sorted[kept] == bound) {
        kept++;
    }
    return kept;
}

/* Adds a rung below the last one, or finds that the last rung must search for false passes. */
static polarcons_status descend(pilot *p, ladder *result) {
    rung *now = &result->rungs[result->count - 1];
    TRY(pilot_run(p, now, &FAILING));
    qsort(p->chains.history, PILOT_STATES, sizeof(distance), by_distance);
    const uint32_t kept = states_kept(p->chains.history, PILOT_STATES);
    if (kept == 0 && now->bound <= OFFERED_LIGHT) {
        now->searches = true;
        now->smoothed = false;
        return POLARCONS_OK;
    }
    if (kept == 0 && link_is_noiseless(p->scenario->channel) &&
        distance_margin(p->chains.history[0]) > 0) {
        result->guess = 0; /* not even a tie, so no message can fail */
        return POLARCONS_OK;
    }
    rung *next = &result->rungs[result->count++];
    *next = *now;
    next->bound = kept > 0 ? p->chains.history[kept - 1] : 0;
    next->searches = next->bound == OFFERED;
    next->smoothed &= !next->searches;
    result->guess *= (double)kept / PILOT_STATES;
    if (next->bound > 0) {
        for (uint32_t chain = 0; chain < p->chains.size; chain++) {
            p->chains.weights[chain] = p->chains.seed_distance[chain] <= next->bound;
        }
        chains_resample(p->scenario, p->run->unit.lanes, &p->chains, p->stream);
    }
    return POLARCONS_OK;
}

/* Adds the final rung of ROUTE_FALSE_PASS, which leads from the frames that offer a wrong word to
 * the false passes among them. It also sets how long a replica searches. The pilot may well meet no
 * false pass itself. */
static polarcons_status search_failures(pilot *p, ladder *result) {
    enum { ROUNDS_A_REPLICA_ROUND = REPLICA_CHAINS / PILOT_CHAINS };
    rung *now = &result->rungs[result->count - 1];
    uint32_t rounds = 0;
    double hits = 0;
    double words = 0;
    double wanted = 0;
    do {
        TRY(pilot_run(p, now, &FAILING));
        rounds++;
        hits += (double)p->counts.hits;
        words += (double)p->counts.new_words;
        const bool cheap = rounds < ROUTES * result->count * ROUNDS_A_REPLICA_ROUND;
        wanted = cheap ? ERRORS_A_CHEAP_SEARCH : ERRORS_A_SEARCH;
    } while (rounds < p->order.most_rounds * ROUNDS_A_REPLICA_ROUND &&
             pilot_cost(p, now) <= p->decodes_left &&
             (hits / rounds / PILOT_STATES + p->order.enough / result->guess) * words < wanted);
    rung *next = &result->rungs[result->count++];
    *next = *now;
    next->bound = 0;
    next->searches = false;
    now->rounds = (uint16_t)((rounds + ROUNDS_A_REPLICA_ROUND - 1) / ROUNDS_A_REPLICA_ROUND);
    result->negligible =
        hits == 0 && p->order.enough / result->guess * words >= ERRORS_A_CHEAP_SEARCH;
    result->guess *= hits / rounds / PILOT_STATES;
    return POLARCONS_OK;
}

/* Whether typical frames are so far from failing that the surrogate saturates and flattens their
 * margins. The margin counts a final lead at half, so flattening begins below half of the
 * surrogate's limit. */
static bool steering_saturates(const pilot *p, const ladder *result) {
    const float limit = p->simulators->receiver->limits.internal;
    return result->steered && result->count == 2 &&
           (result->guess == 0 || distance_margin(result->rungs[1].bound) > limit / 3);
}

static polarcons_status build_in(pilot *p, bool steered, ladder *result, arena *memory) {
    const uint32_t threads = MIN(p->run->options.threads, PILOT_ITEMS);
    p->chains = population_allocate(p->scenario, PILOT_CHAINS, memory);
    p->simulators = simulators_create(p->run, p->scenario,
                                      route_wants(p->order.way) | (steered ? WANT_SURROGATE : 0),
                                      threads, memory);
    distance *history = arena_alloc(memory, PILOT_STATES, sizeof *history);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    *result = (ladder){.rungs = {{.bound = ANY_DISTANCE,
                                  .law = {0, 1},
                                  .step = {0.6F, 0.25F, 0.5F, 0.8F, 0.25F},
                                  .rounds = 1,
                                  .smoothed = needs_smoothing(p->scenario)}},
                       .count = 1,
                       .chains = REPLICA_CHAINS,
                       .guess = 1,
                       .steered = steered,
                       .floor = fmax(p->order.floor, SAMPLING_FLOOR)};
    p->chains.history = NULL;
    if (p->order.tempers) {
        TRY(cooling_plan(p, p->order.way == ROUTE_MARGIN ? 0 : OFFERED_LIGHT, result));
    }
    if (!p->scenario->decoder->type->has_margin) {
        return POLARCONS_OK;
    }
    p->chains.history = history;
    while (result->count > 0 && !ladder_reaches_failure(result) && result->guess > result->floor &&
           result->count < MAX_RUNGS) {
        const rung *now = &result->rungs[result->count - 1];
        if (pilot_cost(p, now) > p->decodes_left) {
            result->count = 0;
            break;
        }
        TRY(now->searches ? search_failures(p, result) : descend(p, result));
        if (steering_saturates(p, result)) {
            return build_in(p, false, result, memory);
        }
    }
    return POLARCONS_OK;
}

polarcons_status ladder_build(call_state *run, const scenario *scene, ladder_order order,
                              ladder *result) {
    pilot p = {.run = run, .scenario = scene, .order = order, .decodes_left = order.max_decodes};
    arena memory = {0};
    return arena_finish(&memory, build_in(&p,
                                          order.way == ROUTE_MARGIN && !order.tempers &&
                                              scenario_surrogate(scene).is_surrogate,
                                          result, &memory));
}
