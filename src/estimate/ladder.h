/* The nested levels that lead from all frames down to the failing ones. A pilot run picks them;
 * they stay fixed afterwards, which is what makes the later runs unbiased. */
#ifndef POLARCONS_ESTIMATE_LADDER_H
#define POLARCONS_ESTIMATE_LADDER_H

#include "estimate/chains.h"

enum { MAX_LEVELS = 40, REPLICA_CHAINS = 256 };
/* A replica searches SC's failures for at most so many rounds, which is 2^18 decodes. */
enum { MOST_ROUNDS = 64 };
/* A pilot gives up below this probability. */
#define SAMPLING_FLOOR 1e-18

typedef struct {
    level levels[MAX_LEVELS]; /* the first holds every frame */
    uint32_t count;           /* 0 until built, and if the decodes ran out */
    double rough;             /* the pilot's guess at the probability of the last level */
} ladder;

/* The ladder of ROUTE_MARGIN. */
polarcons_status ladder_build(call_state *run, const scenario *scene, uint64_t max_decodes,
                              ladder *result);
/* That of ROUTE_FALSE_PASS. `others` is roughly the chance of all other failures, since it pays to
 * search only for false passes that are not much rarer. */
polarcons_status ladder_build_false_pass(call_state *run, const scenario *scene,
                                         uint64_t max_decodes, double others, ladder *result);

/* False when the pilot met the floor first. */
static inline bool ladder_reaches_failure(const ladder *steps) {
    return steps->count > 0 && steps->levels[steps->count - 1].bound == 0;
}

#endif
