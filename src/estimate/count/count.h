/* Plain Monte Carlo simulation: decode fresh frames and count the errors. On request it also sums
 * P'_i, the chance that bit i is the first error (see "The soft estimate" in ../README.md). */
#ifndef POLARCONS_ESTIMATE_COUNT_COUNT_H
#define POLARCONS_ESTIMATE_COUNT_COUNT_H

#include "estimate/scenario.h"
#include "estimate/simulator.h"

/* ---- count.c ---- */

typedef struct {
    uint64_t frames, errors, lost, undetected;
    double soft_sum, soft_squares; /* of each frame's sum of P'_i */
} tally;

typedef struct {
    uint64_t stream, first_frame;
    uint64_t errors, max_frames; /* counting stops at the exact frame that reaches either */
    uint32_t wants;              /* WANT_TRACE, perhaps with WANT_GENIE; or WANT_BITS */
    bool counts_passes;          /* count the frames that pass the checks, in place of errors */
} count_order;

/* Counts more frames into `total`. With WANT_TRACE, bit_means[n], if not null, receives the mean of
 * each P'_i. */
polarcons_status count_frames(call_state *run, const scenario *scene, const count_order *order,
                              tally *total, double *bit_means);

/* With WANT_BITS: counts from the start, and adds the BER to the result. */
polarcons_status count_with_bits(call_state *run, const scenario *scene, const count_order *order,
                                 polarcons_bler *result);

/* Turns a tally into a BLER with its interval. With WANT_TRACE, this is the soft estimate. */
polarcons_bler tally_result(const scenario *scene, const count_order *order, const tally *total);

/* ---- work.c ---- */

/* Estimates the decoder's mean work on a frame. */
polarcons_status work_estimate(call_state *run, const scenario *scene, double *work);

#endif
