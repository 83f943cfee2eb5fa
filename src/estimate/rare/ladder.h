/* The nested levels that lead from all frames down to the failing ones. A pilot run picks them;
 * they stay fixed afterwards, which is what makes the later runs unbiased. */
#ifndef POLARCONS_ESTIMATE_RARE_LADDER_H
#define POLARCONS_ESTIMATE_RARE_LADDER_H

#include "estimate/rare/chains.h"

enum { MAX_LEVELS = 64, REPLICA_CHAINS = 256 };
/* A replica searches SC's failures for at most so many rounds, which is 2^18 decodes. */
enum { MOST_ROUNDS = 64 };
/* A pilot gives up below this probability. */
#define SAMPLING_FLOOR 1e-18
/* An event that so many trials should have shown is missed once in 40 runs. */
#define UNSEEN_EVENTS 3.7

typedef struct {
    level levels[MAX_LEVELS]; /* the first holds every frame */
    uint32_t count;           /* 0 until built, and if the decodes ran out */
    uint32_t chains;          /* of a replica; it divides REPLICA_CHAINS */
    double guess;             /* the pilot's, at the probability of the last level */
    double floor;
    double stuck; /* above 0: the guess at the first tempered level where the chains hardly moved */
    /* Fresh frames at a heat where, by the guess, hardly one should fail. Those that do are of a
     * kind that the chains lose. It has no rounds unless the decoder is without a margin. */
    level audit;
    double audit_guess;
    bool negligible; /* a search met no false pass in a hundred errors' worth of words */
    bool steered;    /* its margins are those of the decoder's surrogate */
} ladder;

typedef struct {
    route way;
    uint64_t max_decodes;
    double floor; /* where the pilot gives up; at least SAMPLING_FLOOR */
    /* For false passes: it pays to search only for those that are not much rarer than `enough`. */
    double enough;
    uint32_t most_rounds;
    bool tempers; /* it gets to the failures by way of harsher noise, and follows no margin */
} ladder_order;

polarcons_status ladder_build(call_state *run, const scenario *scene, ladder_order order,
                              ladder *result);

/* False when the pilot met the floor first. */
static inline bool ladder_reaches_failure(const ladder *steps) {
    return steps->count > 0 && steps->levels[steps->count - 1].bound == 0 &&
           has_true_noise(&steps->levels[steps->count - 1]);
}

#endif
