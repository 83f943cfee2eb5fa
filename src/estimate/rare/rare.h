/* Rare-event sampling by splitting, for both subset simulation and tempering; see ../README.md.
 *
 * A replica takes a population of Markov chains down the ladder of each route. Its estimate is the
 * product of the shares of states that reach each next rung. Replicas are independent and unbiased,
 * so their spread gives the interval. */
#ifndef POLARCONS_ESTIMATE_RARE_RARE_H
#define POLARCONS_ESTIMATE_RARE_RARE_H

#include "estimate/rare/ladder.h"

/* Sums of the replicas' estimates of one probability. */
typedef struct {
    double sum, squares;
} replica_sums;

void replica_sums_add(replica_sums *sums, double estimate);

/* What the replicas found on one route. */
typedef struct {
    ladder ladder;      /* empty for a route that the decoder does not have */
    uint64_t failures;  /* the failing states seen */
    uint64_t new_words; /* the words tried on the last rung */
    uint64_t audited;   /* the failures that the audit met */
    double log_deepest; /* the sum over replicas of ln P(the last rung that the replica ran) */
} route_run;

/* The state of a sampling run. It starts from {0}, and has no pointers, so a checkpoint can store
 * it. */
typedef struct {
    route_run routes[ROUTES];
    uint64_t replicas;
    replica_sums failing, undetected;
    replica_sums wrong_bits; /* the mean wrong bits of a frame */
    uint64_t counts_bits;    /* the caller sets this to 1 to get wrong_bits */
    uint64_t near_frames;    /* the caller sets this to 1 to observe frames that nearly fail */
    uint64_t tempers;        /* 1 if rare_needs_no_margin */
    double lost;
    double light_guess;  /* the pilot's guess at the errors into light words */
    uint64_t light_hits; /* the replicas' frames that erred into a light word */
    double widest;       /* the greatest relative variance of a replica that the run has shown */
} rare_run;

/* An observer is shown a weighted sample of all frames, a block at a time. For any f, the sum of
 * weight * f(frame) over one replica is an unbiased estimate of the mean of f. A frame at `depth` 0
 * fails, and a frame at depth d lies d rungs above the failing rung. False passes are shown
 * separately, with `depth` equal to `depths`. `first` is the block's first chain. `replica` counts
 * from 0 in each call of rare_extend. */
typedef struct {
    void (*observe)(void *context, uint32_t worker, uint32_t replica, uint32_t depth,
                    uint32_t first, frame_block block, const double *weights);
    void *context;
    uint32_t depths; /* only frames of a smaller depth are shown */
} rare_observer;

/* Whether this is the estimator `temper`: by request, or since the decoder has no margin. */
static inline bool rare_needs_no_margin(const call_state *run, const scenario *scene) {
    return !scene->decoder->type->has_margin ||
           (run->options.estimator == POLARCONS_TEMPER && scene->use == FOR_REPORT);
}

/* Builds the ladders if they do not exist yet, each within `max_decodes`. It accepts the sampling
 * floor only after `pilots` pilot runs have all reached it without a failure. */
polarcons_status rare_prepare(call_state *run, const scenario *scene, uint64_t max_decodes,
                              uint32_t pilots, rare_run *state);

/* Like rare_prepare, for a run that measures only the undetected errors of SC or SCL. */
polarcons_status rare_prepare_undetected(call_state *run, const scenario *scene, ladder_order order,
                                         rare_run *state);

/* False if the decodes ran out first. */
static inline bool rare_is_prepared(const rare_run *state) {
    return state->routes[ROUTE_MARGIN].ladder.count > 0 ||
           state->routes[ROUTE_FALSE_PASS].ladder.count > 0;
}

/* The pilots' guess at the BLER; 0 if they met no failure. */
double rare_guess(const rare_run *state);
/* A rough BLER for a search: the mean of the replicas, with a tempered pilot counted as one
 * more. */
double rare_rough_mean(const rare_run *state);
/* The standard error of ln rare_rough_mean, for a tempered run too short to measure its own
 * spread. */
double rare_rough_error(const rare_run *state);
/* False when every route met the floor. */
bool rare_reaches_failure(const rare_run *state);

/* Adds replicas, after building the ladders if there are none. `observer` may be null. */
polarcons_status rare_extend(call_state *run, const scenario *scene, uint32_t replicas,
                             const rare_observer *observer, rare_run *state);

/* The most decodes of one replica, with an observer or without. */
uint64_t rare_replica_cost(const scenario *scene, const rare_run *state, bool observed);

static inline double rare_mean(const rare_run *state) {
    return state->failing.sum / (double)MAX(state->replicas, 1);
}

/* Runs `replicas` more replicas, and adds each one's estimate of E[P'_i] to sums[n]. Their
 * estimates of the sum over i go into `total`. The decoder must be SC or SCL. See profile.c. */
polarcons_status profile_extend(call_state *run, const scenario *scene, uint32_t replicas,
                                rare_run *state, replica_sums *total, double *sums);

#endif
