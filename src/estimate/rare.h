/* Rare-event sampling by multilevel splitting. A replica takes a population of chains down the
 * ladder, and multiplies the shares of states that reach each next level. Replicas are independent
 * and unbiased, so their spread gives the interval. */
#ifndef POLARCONS_ESTIMATE_RARE_H
#define POLARCONS_ESTIMATE_RARE_H

#include "estimate/ladder.h"

enum { REPLICA_CHAINS = 256 };

/* Sums of the replicas' estimates of one probability. */
typedef struct {
    double sum, squares;
} replica_sums;

void replica_sums_add(replica_sums *sums, double estimate);

/* Plain data, which starts from {0}. */
typedef struct {
    ladder ladder;
    uint64_t replicas, failures_seen;
    replica_sums failing, undetected;
    replica_sums deepest; /* of the last level that each replica reached: a bound on failing */
    double lost;
} rare_run;

/* Sees a weighted sample of all frames, a block at a time. For any f, the sum of weight * f(frame)
 * over one replica is an unbiased estimate of the mean of f. A frame at `depth` 0 fails; one at
 * depth d lies d levels above. `first` is the block's first chain, and `replica` counts from 0
 * in each call of rare_extend. */
typedef struct {
    void (*observe)(void *context, uint32_t worker, uint32_t replica, uint32_t depth,
                    uint32_t first, frame_block block, const double *weights);
    void *context;
    uint32_t depths; /* only frames of a smaller depth are shown */
} rare_observer;

/* Adds replicas, after building the ladder if there is none. `observer` may be null. */
polarcons_status rare_extend(session *run, const trial *t, uint32_t replicas,
                             const rare_observer *observer, rare_run *state);

/* The decodes of one replica without an observer. */
uint64_t rare_replica_cost(const trial *t, const rare_run *state);
double rare_mean(const rare_run *state);
/* The standard error of that mean, as a share of it. */
double rare_relative_error(const rare_run *state);

/* How many more replicas to run before looking again at whether `precision` is met; 0 if it is. */
uint32_t rare_replicas_wanted(const rare_run *state, double precision);

polarcons_bler rare_result(const trial *t, const rare_run *state);

#endif
