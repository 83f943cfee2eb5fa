/* Min-sum operations on a node's LLRs. Each loop works in blocks of fixed length, which compilers
 * vectorise. A block may write beyond the end of a small node. That is harmless, because the space
 * belongs to nodes that the walk has not entered yet. */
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
