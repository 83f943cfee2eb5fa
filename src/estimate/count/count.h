/* Plain Monte Carlo. */
#ifndef POLARCONS_ESTIMATE_COUNT_COUNT_H
#define POLARCONS_ESTIMATE_COUNT_COUNT_H

#include "estimate/scenario.h"
#include "estimate/simulator.h"

/* ---- count.c ---- */

/* Plain simulation: decode fresh frames and count, and on request sum the paper's P'_i too. */

typedef struct {
    uint64_t frames, errors, lost, undetected;
    double soft_sum, soft_squares; /* of each frame's sum of P'_i */
} tally;

typedef struct {
    uint64_t stream, first_frame;
    uint64_t errors, max_frames; /* it stops at the very frame that reaches either */
    uint32_t wants;              /* WANT_TRACE, perhaps with WANT_GENIE; or WANT_BITS */
    bool counts_passes;          /* an error is a frame that passes the checks */
} count_order;

/* Continues `total`. With WANT_TRACE, bit_means[n], if not null, receives the mean of each P'_i. */
polarcons_status count_frames(call_state *run, const scenario *scene, const count_order *order,
                              tally *total, double *bit_means);

/* With WANT_BITS: counts from the start, and adds the BER to the result. */
polarcons_status count_with_bits(call_state *run, const scenario *scene, const count_order *order,
                                 polarcons_bler *result);

/* The counted or the soft BLER. */
polarcons_bler tally_result(const scenario *scene, const count_order *order, const tally *total);

/* ---- work.c ---- */

polarcons_status work_estimate(call_state *run, const scenario *scene, double *work);

#endif
