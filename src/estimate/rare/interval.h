/* What a run of replicas proves, and when it may stop. */
#ifndef POLARCONS_ESTIMATE_RARE_INTERVAL_H
#define POLARCONS_ESTIMATE_RARE_INTERVAL_H

#include "estimate/rare/rare.h"
#include "support/statistics.h"

/* The standard error of rare_mean, as a share of it. */
double rare_relative_error(const rare_run *state);

/* How far the 95 % interval reaches above the mean, on the logarithm; below, no further. */
double rare_log_margin(const rare_run *state);

/* Takes a look at the run: how many more replicas it needs before the next; 0 if `precision` is met
 * or only a bound can be had. */
uint32_t rare_replicas_wanted(rare_run *state, double precision);

/* Whether tempering has not mixed, so that no number of replicas can be trusted: its chains hardly
 * moved, fresh frames contradict them, or a few replicas outweigh hundreds. */
bool rare_is_stuck(const rare_run *state);

/* Whether more replicas are of little use, since false passes are too rare to meet. */
bool rare_search_is_spent(const rare_run *state, double precision);

/* Around rare_mean, even where that is 0. */
interval rare_interval(const rare_run *state);

polarcons_bler rare_result(const scenario *scene, const rare_run *state);

#endif
