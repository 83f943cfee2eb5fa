/* Plain counting as a check on sampling, and as its replacement where sampling cannot be trusted.
 *
 * Markov chains find the failures that noise leads to. A bug in the caller's own decoder may strike
 * however weak the noise is, on frames that have no failing neighbours. Only counting finds
 * those. */
#ifndef POLARCONS_ESTIMATE_COUNT_CROSS_CHECK_H
#define POLARCONS_ESTIMATE_COUNT_CROSS_CHECK_H

#include "estimate/count/count.h"
#include "estimate/threshold.h"

enum { LEAST_CHECKED_FRAMES = 1000000 };

/* Counts more frames into `total`, until it has at least LEAST_CHECKED_FRAMES frames and at least
 * half of `sampled`, the decodes that sampling used. If the errors then look too many for a BLER of
 * `high`, it counts further to make sure, and sets `refuted` if they are. It uses the stream and
 * the frame limit of `order`. */
polarcons_status cross_check(call_state *run, const scenario *scene, count_order order,
                             uint64_t sampled, double high, tally *total, bool *refuted);

/* Finds the threshold by counting alone, from the starting point in `found`. The count at each
 * channel point takes at most `affordable` frames. */
polarcons_status threshold_count(call_state *run, const scenario *scene, const threshold_goal *goal,
                                 uint64_t affordable, crossing *found);

#endif
