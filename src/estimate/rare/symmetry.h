/* Permutations of a frame's noise under which SC errs at the same bit, but into another word.
 *
 * Add to any binary digit of a code bit's index an affine function of the lower digits. That only
 * swaps the two inputs of some nodes, so every LLR along the sent path stays as it was. */
#ifndef POLARCONS_ESTIMATE_RARE_SYMMETRY_H
#define POLARCONS_ESTIMATE_RARE_SYMMETRY_H

#include "code/code.h"
#include "support/arena.h"

/* For one thread. */
typedef struct {
    uint32_t n;
    uint32_t digits;   /* those that may change: flipping one keeps how often a bit is sent */
    uint32_t *first;   /* [n + 1] where each code bit's symbols start in `symbols` */
    uint32_t *symbols; /* [length] the transmitted places, by code bit */
    uint32_t *image;   /* [n] scratch */
} noise_symmetry;

/* Check the arena for failure. */
noise_symmetry symmetry_create(const polarcons_code *code, arena *memory);

/* Permutes a block of `lanes` frames at random, and all of them alike. */
void symmetry_apply(const noise_symmetry *group, uint64_t stream, uint32_t lanes, const float *from,
                    float *to);

#endif
