/* The decoders in plain scalar C. They define every decision; vector code must agree with them. */
#ifndef POLARCONS_DECODER_REFERENCE_H
#define POLARCONS_DECODER_REFERENCE_H

#include "code/model.h"
#include "decoder/decoder.h"

#include <math.h>

static inline float limited(float value, float limit) {
    return fmaxf(-limit, fminf(value, limit));
}

/* Picks the LLRs of the level that starts at bit `first`, given the codewords x of the levels below
 * it. A code that is not multilevel counts as a single level. */
void reference_level_llrs(const code_model *code, const float *tables, const uint8_t *x,
                          uint32_t first, float *llr);

/* Decodes one frame into u[n] with any decoder's reference. `llr` holds the LLRs of the mother
 * codeword, or the tables of a multilevel code. */
polarcons_status reference_decode(const polarcons_code *code, const polarcons_decoder *decoder,
                                  const float *llr, uint8_t *u);

/* Serves as `decode` for a decoder that has only a reference. Except for multilevel codes, the
 * reference is given real codewords, so it need not be symmetric. */
void reference_decode_block(receiver *r, const llr_block *block, frame_outcome *outcomes,
                            uint32_t *bits);

#endif
