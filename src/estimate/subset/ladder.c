#include "estimate/subset/ladder.h"

#include "estimate/temper/heat.h"

#include <math.h>
#include <stdlib.h>

enum { PILOT_CHAINS = 128, PILOT_STATES = PILOT_CHAINS * CHAIN_STEPS };
enum { PILOT_ITEMS = PILOT_CHAINS / MAX_LANES };

static const double LEVEL_SHARE = 0.2; /* of each level that the next one holds */
/* The share of moves that the step sizes aim to have accepted. A pair gets as far on shorter steps.
 */
static const double ACCEPTANCE = 0.38;
static const double PAIRED_ACCEPTANCE = 0.47;
/* A replica searches for false passes until it should have met so many errors. More would leave the
 * other route too small a part of the work, and fewer too large a one. But while the search is
 * cheaper than the way down to it, it goes on to the second number. */
static const double ERRORS_A_SEARCH = 8;
static const double ERRORS_A_CHEAP_SEARCH = 100;

/* Tempering starts where so many frames fail, or fewer if that takes much heat. */
static const double HOT_SHARE = 0.1;
static const double GREATEST_HEAT = 12;
/* The shorter the steps in heat, the more slowly chains mix: a level gets a round for each of its
 * steps that fits into this. */
static const double HEAT_A_ROUND = 0.125;

static const level FAILING = {.law = {0, 1}};

typedef struct {
    call_state *run;
    const scenario *scenario;
    ladder_order order;
    uint64_t decodes_left;
    simulator *simulators;
    population chains;
    const level *now, *next;
    uint64_t stream;
    chain_counts counts[PILOT_ITEMS];
} pilot;

static void advance_item(void *context, uint32_t worker, uint32_t item) {
    pilot *p = context;
    const simulator *s = &p->simulators[worker];
    chain_counts counts = {0};
    for (uint32_t lane = 0; lane < MAX_LANES; lane += s->unit.lanes) {
        chains_advance(s, &p->chains, item * MAX_LANES + lane, p->stream, p->now, p->next, &counts);
    }
    p->counts[item] = counts;
}

static void tune_steps(const pilot *p, level *now) {
    const double aim = steps_come_in_pairs(p->simulators, now) ? PAIRED_ACCEPTANCE : ACCEPTANCE;
    for (uint32_t kind = 0; kind < MOVE_KINDS; kind++) {
        double tried = 0;
        double accepted = 0;
        for (uint32_t item = 0; item < PILOT_ITEMS; item++) {
            tried += (double)p->counts[item].tried[kind];
            accepted += (double)p->counts[item].accepted[kind];
        }
        if (tried > 0) {
            const double factor = 1 + (kind == MOVE_BLEND ? 1.5 : 2.5) * (accepted / tried - aim);
            now->step[kind] = (float)fmin(1, now->step[kind] * fmax(0.4, factor));
        }
    }
}

static int by_distance(const void *a, const void *b) {
    return (*(const distance *)a > *(const distance *)b) -
           (*(const distance *)a < *(const distance *)b);
}

/* How many of the sorted states the next level takes. It goes straight to failure when that is
 * nearly as common, and it takes none when the states are all alike. */
static uint32_t states_kept(const distance *sorted, uint32_t states) {
    const uint32_t share = (uint32_t)(states * LEVEL_SHARE);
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

static uint64_t round_cost(const level *now) {
    return (uint64_t)PILOT_CHAINS * level_decodes(now);
}

static polarcons_status run_round(pilot *p, level *now, const level *next) {
    p->now = now;
    p->next = next;
    p->stream = call_stream(p->run);
    TRY(call_parallel(p->run, PILOT_ITEMS, MAX_LANES * level_decodes(now), advance_item, p));
    p->run->used.decodes += round_cost(now);
    p->decodes_left -= round_cost(now);
    tune_steps(p, now);
    return POLARCONS_OK;
}

/* Adds the level below the last, or finds that the last must search. */
static polarcons_status descend(pilot *p, ladder *result) {
    level *now = &result->levels[result->count - 1];
    TRY(run_round(p, now, &FAILING));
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
    level *next = &result->levels[result->count++];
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

/* From the frames that offer a wrong word to the false passes among them, of which it may well meet
 * none. */
static polarcons_status search_failures(pilot *p, ladder *result) {
    enum { ROUNDS_A_REPLICA_ROUND = REPLICA_CHAINS / PILOT_CHAINS };
    level *now = &result->levels[result->count - 1];
    uint32_t rounds = 0;
    double hits = 0;
    double words = 0;
    double wanted = 0;
    do {
        TRY(run_round(p, now, &FAILING));
        rounds++;
        for (uint32_t item = 0; item < PILOT_ITEMS; item++) {
            hits += (double)p->counts[item].hits;
            words += (double)p->counts[item].new_words;
        }
        const bool cheap = rounds < ROUTES * result->count * ROUNDS_A_REPLICA_ROUND;
        wanted = cheap ? ERRORS_A_CHEAP_SEARCH : ERRORS_A_SEARCH;
    } while (rounds < p->order.most_rounds * ROUNDS_A_REPLICA_ROUND &&
             round_cost(now) <= p->decodes_left &&
             (hits / rounds / PILOT_STATES + p->order.enough / result->guess) * words < wanted);
    level *next = &result->levels[result->count++];
    *next = *now;
    next->bound = 0;
    next->searches = false;
    now->rounds = (uint16_t)((rounds + ROUNDS_A_REPLICA_ROUND - 1) / ROUNDS_A_REPLICA_ROUND);
    result->negligible =
        hits == 0 && p->order.enough / result->guess * words >= ERRORS_A_CHEAP_SEARCH;
    result->guess *= hits / rounds / PILOT_STATES;
    return POLARCONS_OK;
}

/* Runs a level and restarts the chains for the next; gives its chance over this one's. */
static polarcons_status pass_on(pilot *p, level *now, const level *next, double *ratio) {
    TRY(run_round(p, now, next));
    *ratio = chains_resample(p->scenario, p->run->unit.lanes, &p->chains, p->stream) /
             (PILOT_STATES * now->rounds);
    return POLARCONS_OK;
}

/* Heats the noise until frames within `bound` are common, and cools those to the channel's own. If
 * none ever turns up, it leaves the ladder as it was. */
static polarcons_status temper(pilot *p, distance bound, ladder *result) {
    const llr_map *map = &p->scenario->channel->map;
    const uint32_t length = scenario_numbers(p->scenario);
    level *now = &result->levels[0];
    const level top = *now;
    now->tempered = true;
    now->smoothed = false;
    level next = *now;
    next.bound = bound;
    double heat = 0;
    for (;;) {
        if (heat > GREATEST_HEAT) {
            *now = top;
            result->guess = 1;
            return POLARCONS_OK;
        }
        if (round_cost(now) > p->decodes_left) {
            result->count = 0;
            return POLARCONS_OK;
        }
        now->law = next.law = heated(map, heat);
        TRY(pass_on(p, now, &next, &result->guess));
        if (result->guess * (1 + heat * heat) >= HOT_SHARE) {
            break;
        }
        heat += fmax(heat_step(map, length, heat), result->guess > 0 ? 0 : 0.05 + heat / 8);
    }
    const double least_step = heat / (MAX_LEVELS * 0.75);
    *(now = &result->levels[result->count++]) = next;
    while (heat > 0 && result->guess > result->floor) {
        const double step = heat_step(map, length, heat);
        now->rounds = next.rounds = (uint16_t)ceil(HEAT_A_ROUND / step);
        if (round_cost(now) > p->decodes_left) {
            result->count = 0;
            return POLARCONS_OK;
        }
        heat = fmax(0, heat - fmax(step, least_step));
        next.law = heated(map, heat);
        double ratio = 0;
        TRY(pass_on(p, now, &next, &ratio));
        result->guess *= ratio;
        memcpy(next.step, now->step, sizeof next.step);
        *(now = &result->levels[result->count++]) = next;
    }
    now->rounds = next.rounds = 1;
    if (ladder_reaches_failure(result)) {
        result->levels[result->count++] = next; /* the kinds of failure are counted unweighted */
    }
    return POLARCONS_OK;
}

/* Whether typical frames are so safe that the surrogate's limit flattens their margins. A final
 * lead counts at half, so that begins below half the limit. */
static bool steering_saturates(const pilot *p, const ladder *result) {
    const float limit = p->simulators->receiver->limits.internal;
    return result->steered && result->count == 2 &&
           (result->guess == 0 || distance_margin(result->levels[1].bound) > limit / 3);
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
    *result = (ladder){.levels = {{.bound = ANY_DISTANCE,
                                   .law = {0, 1},
                                   .step = {0.6F, 0.25F, 0.5F, 0.8F},
                                   .rounds = 1,
                                   .smoothed = needs_smoothing(p->scenario)}},
                       .count = 1,
                       .guess = 1,
                       .steered = steered,
                       .floor = fmax(p->order.floor, SAMPLING_FLOOR)};
    p->chains.history = NULL;
    if (p->order.tempers) {
        TRY(temper(p, p->order.way == ROUTE_MARGIN ? 0 : OFFERED_LIGHT, result));
    }
    p->chains.history = history;
    while (result->count > 0 && !ladder_reaches_failure(result) && result->guess > result->floor &&
           result->count < MAX_LEVELS) {
        const level *now = &result->levels[result->count - 1];
        if (round_cost(now) > p->decodes_left) {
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
