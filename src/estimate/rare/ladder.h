/* A ladder is the sequence of rungs that leads from all frames down to the failing ones. A pilot
 * run picks the rungs. They stay fixed afterwards, which makes the replicas unbiased. */
#ifndef POLARCONS_ESTIMATE_RARE_LADDER_H
#define POLARCONS_ESTIMATE_RARE_LADDER_H

#include "estimate/rare/chains.h"

enum { MAX_RUNGS = 64, REPLICA_CHAINS = 256 };
/* The most rounds for which a replica searches for false passes. They take 2^18 decodes. */
enum { MOST_ROUNDS = 64 };
/* A pilot gives up below this probability. */
#define SAMPLING_FLOOR 1e-18
/* An event that is expected this many times fails to appear in one run of 40. So a count of 0
 * bounds the expected count by this number. */
#define UNSEEN_EVENTS 3.7

typedef struct {
    rung rungs[MAX_RUNGS]; /* the first holds every frame */
    uint32_t count;        /* 0 until built, and if the decodes ran out */
    uint32_t chains;       /* of a replica; it divides REPLICA_CHAINS */
    double guess;          /* the pilot's estimate of the probability of the last rung */
    double floor;
    double stuck; /* 0, or the guess at the first tempered rung whose chains hardly moved */
    /* The audit draws fresh frames at a heat where the pilot predicts hardly any failure (the
     * chance audit_guess). Many failures there show a kind of failure that the chains lose. The
     * audit has 0 rounds unless the decoder has no margin. */
    rung audit;
    double audit_guess;
    bool negligible; /* no false pass appeared where a rate of `enough` would give 100 */
    bool steered;    /* its margins are those of the decoder's surrogate */
} ladder;

typedef struct {
    route way;
    uint64_t max_decodes;
    double floor; /* where the pilot gives up; at least SAMPLING_FLOOR */
    /* For ROUTE_FALSE_PASS: the search need not find false passes that are much rarer than this
     * rate. */
    double enough;
    uint32_t most_rounds;
    bool tempers; /* reach the failures through harsher noise, not by following a margin */
} ladder_order;

polarcons_status ladder_build(call_state *run, const scenario *scene, ladder_order order,
                              ladder *result);

/* False when the pilot met the floor first. */
static inline bool ladder_reaches_failure(const ladder *steps) {
    return steps->count > 0 && steps->rungs[steps->count - 1].bound == 0 &&
           has_true_noise(&steps->rungs[steps->count - 1]);
}

#endif
