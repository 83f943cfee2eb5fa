#include "spectrum/llr.h"

#include <math.h>

enum { BLOCK = 4 };

void llr_of_left(const float *restrict llr, uint32_t half, float *restrict child) {
    for (size_t block = 0; block < half; block += BLOCK) {
        for (size_t j = 0; j < BLOCK; j++) {
            const float a = llr[block + j], b = llr[half + block + j];
            const float low = MIN(a, b), minus_high = -MAX(a, b);
            child[block + j] = MAX(low, minus_high);
        }
    }
}

/* The left word has few ones. We first assume that it is all zeros, and then correct the LLRs at
 * its ones. */
void llr_of_right(const float *restrict llr, uint32_t half, const uint64_t *left,
                  float *restrict child) {
    for (size_t block = 0; block < half; block += BLOCK) {
        for (size_t j = 0; j < BLOCK; j++) {
            child[block + j] = llr[half + block + j] + llr[block + j];
        }
    }
    for (uint32_t k = 0; k < limbs_for(half); k++) {
        for (uint64_t rest = left[k]; rest != 0; rest &= rest - 1) {
            const uint32_t j = 64 * k + lowest_one(rest);
            child[j] = llr[half + j] - llr[j];
        }
    }
}

llr_kinds llr_classify(const float *llr, uint32_t count, float small) {
    static const uint32_t bit[32] = {
        1U << 0,  1U << 1,  1U << 2,  1U << 3,  1U << 4,  1U << 5,  1U << 6,  1U << 7,
        1U << 8,  1U << 9,  1U << 10, 1U << 11, 1U << 12, 1U << 13, 1U << 14, 1U << 15,
        1U << 16, 1U << 17, 1U << 18, 1U << 19, 1U << 20, 1U << 21, 1U << 22, 1U << 23,
        1U << 24, 1U << 25, 1U << 26, 1U << 27, 1U << 28, 1U << 29, 1U << 30, 1U << 31};
    uint32_t negative = 0, zero = 0, below = 0;
    for (uint32_t j = 0; j < 32; j++) {
        negative |= bit[j] & -(uint32_t)(llr[j] < 0);
        zero |= bit[j] & -(uint32_t)(llr[j] == 0);
        below |= bit[j] & -(uint32_t)(fabsf(llr[j]) < small);
    }
    const uint32_t inside = (uint32_t)low_bits(count);
    return (llr_kinds){negative & inside, zero & inside, below & inside};
}

float llr_cost_of_zeros(const float *llr, uint32_t size) {
    float lanes[BLOCK] = {0};
    for (size_t block = 0; block < size; block += BLOCK) {
        for (size_t j = 0; j < BLOCK; j++) {
            lanes[j] += MIN(llr[block + j], 0.0f);
        }
    }
    float cost = 0;
    for (uint32_t j = 0; j < MIN(size, BLOCK); j++) {
        cost -= lanes[j];
    }
    return cost;
}
