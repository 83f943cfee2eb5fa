/* The decoders in plain scalar C. They define every decision; the kernel must agree with them. */
#ifndef POLARCONS_DECODER_REFERENCE_H
#define POLARCONS_DECODER_REFERENCE_H

#include "code/model.h"
#include "decoder/settings.h"

#include <math.h>

static inline float limited(float value, float limit) {
    return fmaxf(-limit, fminf(value, limit));
}

/* One SC pass over llr[n] into u[n]. It goes against the LLR at bit `flip` (n for none), and leaves
 * each bit's decision LLR in bit_llr[n]. Both of these take LLRs that are already rounded. */
polarcons_status reference_sc(const code_model *code, const polarcons_decoder *decoder,
                              const float *llr, uint32_t flip, uint8_t *u, float *bit_llr);

polarcons_status reference_scl(const code_model *code, const polarcons_decoder *decoder,
                               const float *llr, uint8_t *u);

/* Any decoder, from the LLRs of the mother codeword to u[n]. */
polarcons_status reference_decode(const polarcons_code *code, const polarcons_decoder *decoder,
                                  const float *llr, uint8_t *u);

#endif
