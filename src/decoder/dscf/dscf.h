/* Dynamic SC flip decoding of order 1, which means that each attempt flips a single bit. */
#ifndef POLARCONS_DECODER_DSCF_DSCF_H
#define POLARCONS_DECODER_DSCF_DSCF_H

#include "decoder/sc/retry.h"

polarcons_status dscf_reference(const code_model *code, const polarcons_decoder *settings,
                                const float *llr, uint8_t *u, arena *memory);

/* Turns SC's trace into the flips' metrics, infinite where no flip is allowed. */
KERNEL(void, dscf_rate_flips, const code_plan *plan, float alpha, const uint8_t *flip_set,
       float *trace);
/* Removes each lane's least metric from the trace. Writes its bit index to flip [1] and its value
 * to metric [1]. The index is n when no flip is left. */
KERNEL(void, dscf_next_flip, uint32_t n, float *trace, uint32_t *flip, float *metric);

#endif
