/* Plain frames as a check on sampling, and in its place where it cannot be trusted.
 *
 * Markov chains find the failures that noise leads to. A bug in the user's decoder may strike at
 * any noise level, on frames that have no failing neighbours, and only counting finds those. */
#ifndef POLARCONS_ESTIMATE_COUNT_CROSS_CHECK_H
#define POLARCONS_ESTIMATE_COUNT_CROSS_CHECK_H

#include "estimate/count/count.h"
#include "estimate/threshold.h"

enum { LEAST_CHECKED_FRAMES = 1000000 };

/* Continues `total` until it has a million frames, and half as many as the `sampled` decodes. If
 * its errors then look too many for a BLER of `high`, it counts on to make sure. It keeps to the
 * stream and the frame limit of `order`. */
polarcons_status cross_check(call_state *run, const scenario *scene, count_order order,
                             uint64_t sampled, double high, tally *total, bool *refuted);

/* Finds the threshold by counting alone, from the starting point in `found`. One reading takes at
 * most `affordable` frames. */
polarcons_status threshold_count(call_state *run, const scenario *scene, const threshold_goal *goal,
                                 uint64_t affordable, crossing *found);

#endif
