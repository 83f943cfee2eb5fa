/* Permutations of a frame's noise under which SC makes its first error at the same bit, but decides
 * a different word.
 *
 * Each permutation adds to the binary digits of a code bit's index an affine function of the lower
 * digits. That only swaps the two inputs of some nodes, so the LLR of every decision along the sent
 * path stays the same. */
#ifndef POLARCONS_ESTIMATE_RARE_SYMMETRY_H
#define POLARCONS_ESTIMATE_RARE_SYMMETRY_H

#include "code/code.h"
#include "support/arena.h"

/* The permutations of one code. It holds scratch space, so each thread needs its own. */
typedef struct {
    uint32_t n;
    uint32_t digits;   /* the index digits whose flip keeps how often each bit is sent */
    uint32_t *first;   /* [n + 1] where each code bit's symbols start in `symbols` */
    uint32_t *symbols; /* [length] the transmitted places, by code bit */
    uint32_t *image;   /* [n] scratch */
} noise_symmetry;

/* Check the arena for failure. */
noise_symmetry symmetry_create(const polarcons_code *code, arena *memory);

/* Applies one random permutation to all the `lanes` frames of a block. */
void symmetry_apply(const noise_symmetry *group, uint64_t stream, uint32_t lanes, const float *from,
                    float *to);

#endif
