/* Min-sum on a node's LLRs. Each loop has an inner one of fixed length, which compilers turn into
 * vector instructions; what a block writes beyond a small node belongs to nodes not yet entered. */
#ifndef POLARCONS_SPECTRUM_LLR_H
#define POLARCONS_SPECTRUM_LLR_H

#include "spectrum/bits.h"

/* Which of up to 32 LLRs are of each kind. */
typedef struct {
    uint32_t negative, zero;
    uint32_t small; /* below a given magnitude */
} llr_kinds;

void llr_of_left(const float *restrict llr, uint32_t half, float *restrict child);
void llr_of_right(const float *restrict llr, uint32_t half, const uint64_t *left,
                  float *restrict child);
llr_kinds llr_classify(const float *llr, uint32_t count, float small);

/* What the word of zeros costs: the magnitudes of the negative LLRs. */
float llr_cost_of_zeros(const float *llr, uint32_t size);

#endif
