/* Undetected errors of SC and SCL that are too rare to show among a run's failures. */
#ifndef POLARCONS_ESTIMATE_RARE_UNDETECTED_H
#define POLARCONS_ESTIMATE_RARE_UNDETECTED_H

#include "estimate/scenario.h"

/* Samples them apart, if `result` leaves them open and the run has not yet used `limit` decodes.
 * It is brief, unless `bound` is above 0: then it tries to tell on which side of that they lie. */
polarcons_status undetected_resolve(call_state *run, const scenario *scene, double bound,
                                    uint64_t limit, polarcons_bler *result);

/* A rough forecast for a list, however rare they are: the errors into light words as sampled, and
 * the chance 2^-c for each path of a frame that offers the CRC a heavier word. */
polarcons_status undetected_forecast(call_state *run, const scenario *scene, double *rate);

#endif
