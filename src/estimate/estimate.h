/* The estimates that the library makes of a scenario. */
#ifndef POLARCONS_ESTIMATE_ESTIMATE_H
#define POLARCONS_ESTIMATE_ESTIMATE_H

#include "estimate/count/count.h"
#include "estimate/rare/interval.h"
#include "estimate/scenario.h"

/* ---- estimate.c ---- */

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

/* ---- false_alarm.c ---- */

/* How often pure noise passes the CRC. */

/* The scenario's link is silent. */
polarcons_status false_alarm_estimate(call_state *run, const scenario *scene,
                                      polarcons_bler *result);

/* ---- undetected.c ---- */

/* Samples them apart, if `result` leaves them open and the run has not yet used `limit` decodes.
 * It is brief, unless `bound` is above 0: then it tries to tell on which side of that they lie. */
polarcons_status undetected_resolve(call_state *run, const scenario *scene, double bound,
                                    uint64_t limit, polarcons_bler *result);

/* A rough forecast for a list, however rare they are: the errors into light words as sampled, and
 * the chance 2^-c for each path of a frame that offers the CRC a heavier word. */
polarcons_status undetected_forecast(call_state *run, const scenario *scene, double *rate);

#endif
