/* The decoders in plain scalar C. They define every decision; vector code must agree with them. */
#ifndef POLARCONS_DECODER_REFERENCE_H
#define POLARCONS_DECODER_REFERENCE_H

#include "code/model.h"
#include "decoder/decoder.h"

#include <math.h>

static inline float limited(float value, float limit) {
    return fmaxf(-limit, fminf(value, limit));
}

/* The LLRs of the level that starts at bit `first`, given the codewords x of those below. A plain
 * code is one level. */
void reference_level_llrs(const code_model *code, const float *tables, const uint8_t *x,
                          uint32_t first, float *llr);

/* Any decoder, from the LLRs of the mother codeword, or the tables of its levels, to u[n]. */
polarcons_status reference_decode(const polarcons_code *code, const polarcons_decoder *decoder,
                                  const float *llr, uint8_t *u);

/* A decoder's `decode`, for one that has only a reference. That sees real codewords, so it need not
 * be symmetric. */
void reference_decode_block(receiver *r, const llr_block *block, frame_outcome *outcomes,
                            uint32_t *bits);

#endif
