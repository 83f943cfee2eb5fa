/* Runs an estimator until it is done. */
#ifndef POLARCONS_ESTIMATE_ESTIMATE_H
#define POLARCONS_ESTIMATE_ESTIMATE_H

#include "estimate/count/count.h"
#include "estimate/rare/interval.h"

enum { DEFAULT_ERRORS = 100, DEFAULT_MAX_FRAMES = 1000000000 };

/* The options of the same names; 0 means what it does there. */
typedef struct {
    polarcons_estimator estimator;
    uint64_t errors, max_frames, first_frame;
    double precision, max_undetected;
    bool count_bit_errors;
} estimate_goal;

estimate_goal goal_from_options(const polarcons_options *options);

/* With profile[n] it also finds each E[P'_i], and the result is their sum; the scenario's decoder
 * must then be SC or SCL. */
polarcons_status estimate_bler(call_state *run, const scenario *scene, estimate_goal goal,
                               double *profile, polarcons_bler *result);

/* The errors at which a count has this relative half-width. */
uint64_t errors_for_precision(double precision);

#endif
