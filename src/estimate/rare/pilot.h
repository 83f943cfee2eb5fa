/* The pilot run, which chooses the rungs of a ladder before any replica runs. */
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

    /* Of the last rung that ran: */
    uint64_t stream;
    chain_counts counts;
    double stirred; /* the share of its noise that a chain replaced, summed over the steps */
} pilot;

static inline uint64_t pilot_cost(const pilot *p, const rung *now) {
    return (uint64_t)p->chains.size * rung_decodes(now);
}

/* Runs the chains on the rung `now`, and tunes the sizes of that rung's moves. */
polarcons_status pilot_run(pilot *p, rung *now, const rung *next);

/* ---- cooling.c ---- */

/* Builds the rungs of tempering. It heats the noise until frames within `bound` are common, and
 * then cools those frames to the channel's own noise. On entry the ladder has only its top rung. If
 * no heat gives such a frame, the ladder is left that way, and the caller can follow the margin
 * instead. For a decoder without a margin, the ladder's guess is then an upper bound. */
polarcons_status cooling_plan(pilot *p, distance bound, ladder *result);

#endif
