/* The confidence interval of a run of replicas, and the rules for stopping the run. */
#ifndef POLARCONS_ESTIMATE_RARE_INTERVAL_H
#define POLARCONS_ESTIMATE_RARE_INTERVAL_H

#include "estimate/rare/rare.h"
#include "support/statistics.h"

/* The standard error of rare_mean, as a share of it. */
double rare_relative_error(const rare_run *state);

/* The upper half-width of the 95 % interval of ln BLER. The lower half-width is no greater. */
double rare_log_half_width(const rare_run *state);

/* How many replicas to add before asking again. Returns 0 if `precision` is met, or if the run can
 * give only a bound. It updates state->widest. */
uint32_t rare_replicas_wanted(rare_run *state, double precision);

/* Whether tempering has failed to mix, so that no number of replicas can be trusted. The signs are
 * that the chains hardly moved, that fresh frames contradict them, or that a few replicas outweigh
 * hundreds of others. */
bool rare_is_stuck(const rare_run *state);

/* Whether more replicas are of little use, since false passes are too rare to meet. */
bool rare_search_is_spent(const rare_run *state, double precision);

/* The 95 % interval around rare_mean. Its upper end is a bound even where the mean is 0. */
interval rare_interval(const rare_run *state);

polarcons_bler rare_result(const scenario *scene, const rare_run *state);

#endif
