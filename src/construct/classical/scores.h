/* Each classical method fills score[n] for the mother code's bits; higher is more reliable. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_SCORES_H
#define POLARCONS_CONSTRUCT_CLASSICAL_SCORES_H

#include "code/code.h"

/* ln(-ln Z), for Arikan's upper bound Z on the bit's Bhattacharyya parameter. */
polarcons_status bhattacharyya_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                      double *score);

/* ln of the mean LLR, if every LLR were normal with a variance of twice its mean. */
polarcons_status gaussian_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                 double *score);

/* ln((1 - P) / P), for an upper bound P on the bit's error probability given the earlier bits. An
 * `alphabet` of 0 means the default. */
polarcons_status tal_vardy_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                  uint32_t alphabet, double *score);

#endif
