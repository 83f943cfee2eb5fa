#include "code/coding.h"

#include <string.h>

/* Adds the second half of each group of 2 * half bytes to the first. */
static inline void add_halves(uint8_t *bits, uint32_t n, uint32_t half, uint32_t width) {
    for (uint32_t i = 0; i < n; i = (i + width + half) & ~half) {
        uint64_t left = 0;
        uint64_t right = 0;
        memcpy(&left, bits + i, width);
        memcpy(&right, bits + i + half, width);
        left ^= right;
        memcpy(bits + i, &left, width);
    }
}

/* The layers of the transform commute, so their order is free. A constant width makes each sum one
 * instruction. */
void polar_transform(uint8_t *bits, uint32_t n) {
    for (uint32_t half = 8; half < n; half *= 2) {
        add_halves(bits, n, half, 8);
    }
    add_halves(bits, n > 4 ? n : 0, 4, 4);
    add_halves(bits, n > 2 ? n : 0, 2, 2);
    add_halves(bits, n > 1 ? n : 0, 1, 1);
}

void coding_transform(const coding_stage *coding, uint8_t *bits) {
    for (uint32_t first = 0; first < coding->n; first += coding_block_length(coding)) {
        polar_transform(bits + first, coding_block_length(coding));
    }
}

/* Completes x, which is given on the mask's positions, to a codeword. A codeword has the form (left
 * + right, right). Solving for the right word first gives the values that the left word needs. */
static void complete_codeword(const uint8_t *mask, uint32_t n, uint8_t *x) {
    if (n == 1) {
        x[0] &= mask[0];
        return;
    }
    const uint32_t half = n / 2;
    complete_codeword(mask + half, half, x + half);
    for (uint32_t j = 0; j < half; j++) {
        x[j] ^= x[half + j];
    }
    complete_codeword(mask, half, x);
    for (uint32_t j = 0; j < half; j++) {
        x[j] ^= x[half + j];
    }
}

void coding_complete(const coding_stage *coding, uint8_t *bits) {
    if (coding->systematic) {
        complete_codeword(coding->mask, coding->n, bits);
        coding_transform(coding, bits);
    } else if (coding->pac_polynomial != 0) {
        pac_convolve(coding, bits);
    }
    for (uint32_t r = 0; r < coding->parity.count; r++) {
        bits[coding->parity.bits[r]] = row_value(&coding->parity, r, bits);
    }
}

void coding_extract(const coding_stage *coding, uint8_t *bits) {
    if (coding->systematic) {
        coding_transform(coding, bits);
    } else if (coding->pac_polynomial != 0) {
        pac_deconvolve(coding, bits);
    }
}
