/* The paper's E[P'_i] where errors are too rare to wait for. */
#ifndef POLARCONS_ESTIMATE_SUBSET_PROFILE_H
#define POLARCONS_ESTIMATE_SUBSET_PROFILE_H

#include "estimate/subset/rare.h"

/* Runs `replicas` more, and adds each one's estimate of E[P'_i] to sums[n]. Their estimates of the
 * sum over i go into `total`. The scenario's decoder is SC or SCL. */
polarcons_status profile_extend(call_state *run, const scenario *scene, uint32_t replicas,
                                rare_run *state, replica_sums *total, double *sums);

#endif
