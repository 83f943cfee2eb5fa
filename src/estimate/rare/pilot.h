/* The pilot run, which chooses the levels. */
#ifndef POLARCONS_ESTIMATE_RARE_PILOT_H
#define POLARCONS_ESTIMATE_RARE_PILOT_H

#include "estimate/rare/ladder.h"

/* ---- pilot.c ---- */

enum { PILOT_CHAINS = 128, PILOT_ITEMS = PILOT_CHAINS / MAX_LANES };

typedef struct {
    call_state *run;
    const scenario *scenario;
    ladder_order order;
    uint64_t decodes_left;
    simulator *simulators;
    population chains; /* up to PILOT_CHAINS */

    /* Of the last level that ran: */
    uint64_t stream;
    chain_counts counts;
    double stirred; /* the share of its noise that a chain replaced, summed over the steps */
} pilot;

static inline uint64_t pilot_cost(const pilot *p, const level *now) {
    return (uint64_t)p->chains.size * level_decodes(now);
}

/* Runs the chains on `now`, and tunes its steps. */
polarcons_status pilot_run(pilot *p, level *now, const level *next);

/* ---- cooling.c ---- */

/* Heats the noise until frames within `bound` are common, and cools those to the channel's own. The
 * ladder has just its top level on entry. If no such frame turns up it stays so, for a margin to go
 * on from; without a margin, its guess is then a bound. */
polarcons_status cooling_plan(pilot *p, distance bound, ladder *result);

#endif
