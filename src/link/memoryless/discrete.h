/* From a table of transition probabilities to mirrored pairs of outputs. */
#ifndef POLARCONS_LINK_MEMORYLESS_DISCRETE_H
#define POLARCONS_LINK_MEMORYLESS_DISCRETE_H

#include "link/link.h"

/* Fills pairs[outputs] and `count` as a channel holds them. On POLARCONS_BAD_CHANNEL, `bad_output`
 * is set if the fault lies in one output. */
polarcons_status table_to_pairs(const double *given_0, const double *given_1, uint32_t outputs,
                                uint32_t *bad_output, output_pair *pairs, uint32_t *count);

/* Of the channel's pairs. */
double log_bhattacharyya(const polarcons_channel *channel);

#endif
