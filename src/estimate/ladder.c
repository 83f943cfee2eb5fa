#include "estimate/ladder.h"

#include <math.h>
#include <stdlib.h>

enum { PILOT_CHAINS = 128, PILOT_STATES = PILOT_CHAINS * CHAIN_STEPS };
enum { PILOT_ITEMS = PILOT_CHAINS / MAX_LANES };

static const double LEVEL_SHARE = 0.2; /* of each level that the next one holds */
static const double ACCEPTANCE =
    0.38; /* the share of moves that the step sizes aim to have accepted */
static const double FLOOR = 1e-18;

typedef struct {
    station *stations;
    population chains;
    const level *now;
    uint64_t stream;
    chain_counts counts[PILOT_ITEMS];
} pilot;

static void advance_item(void *context, uint32_t worker, uint32_t item) {
    pilot *p = context;
    const station *s = &p->stations[worker];
    chain_counts counts = {0};
    for (uint32_t lane = 0; lane < MAX_LANES; lane += s->receiver->kernel->lanes) {
        chains_advance(s, &p->chains, item * MAX_LANES + lane, p->stream, p->now, 0, &counts);
    }
    p->counts[item] = counts;
}

static void tune_steps(const pilot *p, level *now) {
    for (uint32_t kind = 0; kind < MOVE_KINDS; kind++) {
        double tried = 0;
        double accepted = 0;
        for (uint32_t item = 0; item < PILOT_ITEMS; item++) {
            tried += (double)p->counts[item].tried[kind];
            accepted += (double)p->counts[item].accepted[kind];
        }
        if (tried > 0 && now->bound != ANY_DISTANCE) {
            const double factor = 1 + (kind == 0 ? 1.5 : 2.5) * (accepted / tried - ACCEPTANCE);
            now->step[kind] = (float)fmin(1, now->step[kind] * fmax(0.4, factor));
        }
    }
}

static int compare_distances(const void *a, const void *b) {
    const distance x = *(const distance *)a;
    const distance y = *(const distance *)b;
    return (x > y) - (x < y);
}

/* How many of the sorted states the next level takes. It goes straight to failure when that is
 * nearly as common, and it takes none when the states are all alike. */
static uint32_t states_kept(const distance *sorted) {
    const uint32_t share = (uint32_t)(PILOT_STATES * LEVEL_SHARE);
    uint32_t kept = sorted[share / 2] == 0 ? share / 2 + 1 : share;
    const distance bound = sorted[kept - 1];
    if (bound == sorted[PILOT_STATES - 1] && bound != 0) {
        while (kept > 0 && sorted[kept - 1] == bound) {
            kept--;
        }
        return kept;
    }
    while (kept < PILOT_STATES && sorted[kept] == bound) {
        kept++;
    }
    return kept;
}

static polarcons_status build_in(session *run, const trial *t, uint64_t max_decodes, ladder *result,
                                 arena *memory) {
    pilot p = {.chains = population_allocate(t, PILOT_CHAINS, memory)};
    p.stations =
        stations_create(run, t, WANT_MARGINS, MIN(run->options.threads, PILOT_ITEMS), memory);
    p.chains.history = arena_alloc(memory, PILOT_STATES, sizeof(distance));
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    *result = (ladder){.levels = {{ANY_DISTANCE, {0.6F, 0.25F}}}, .count = 1, .rough = 1};
    while (!ladder_reaches_failure(result) && result->rough > FLOOR && result->count < MAX_LEVELS) {
        if ((uint64_t)result->count * PILOT_CHAINS * chain_decodes(t->channel) > max_decodes) {
            result->count = 0;
            break;
        }
        level *now = &result->levels[result->count - 1];
        p.now = now;
        p.stream = session_stream(run);
        TRY(session_parallel(run, PILOT_ITEMS, MAX_LANES * chain_decodes(t->channel), advance_item,
                             &p));
        run->used.decodes += (uint64_t)PILOT_CHAINS * chain_decodes(t->channel);
        tune_steps(&p, now);
        qsort(p.chains.history, PILOT_STATES, sizeof(distance), compare_distances);
        const uint32_t kept = states_kept(p.chains.history);
        level *next = &result->levels[result->count++];
        *next = *now;
        next->bound = kept > 0 ? p.chains.history[kept - 1] : 0;
        result->rough *= (double)kept / PILOT_STATES;
        if (next->bound > 0) {
            for (uint32_t chain = 0; chain < PILOT_CHAINS; chain++) {
                p.chains.hits[chain] = p.chains.seed_distance[chain] <= next->bound;
            }
            chains_resample(t, run->kernel->lanes, &p.chains, p.stream);
        }
    }
    return POLARCONS_OK;
}

polarcons_status ladder_build(session *run, const trial *t, uint64_t max_decodes, ladder *result) {
    arena memory = {0};
    return arena_finish(&memory, build_in(run, t, max_decodes, result, &memory));
}
