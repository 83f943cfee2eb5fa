/* Min-sum SC for a plain code, as a decoder for polarcons. Put your own in its place. */
#ifndef SC_DECODER_H
#define SC_DECODER_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MAX_N = 16384 };

typedef struct {
    uint32_t n, k, crc_bits, crc_polynomial;
    uint8_t mask[MAX_N];
    float limit; /* a fault to hunt for: a bit whose LLR is larger overflows into its sign */
} sc_code;

/* Decides u[size] from llr[size], and leaves their codeword in x. The children's LLRs go after. */
static void sc_node(const sc_code *code, const uint8_t *mask, size_t size, float *llr, uint8_t *u,
                    uint8_t *x) {
    if (size == 1) {
        x[0] = u[0] = mask[0] & ((llr[0] < 0) != (fabsf(llr[0]) > code->limit));
        return;
    }
    const size_t half = size / 2;
    float *child = llr + size;
    for (size_t j = 0; j < half; j++) {
        const float a = fabsf(llr[j]);
        const float b = fabsf(llr[half + j]);
        child[j] = copysignf(a < b ? a : b, llr[j] * llr[half + j]);
    }
    sc_node(code, mask, half, child, u, x);
    for (size_t j = 0; j < half; j++) {
        child[j] = llr[half + j] + (float)(1 - 2 * x[j]) * llr[j];
    }
    sc_node(code, mask + half, half, child, u + half, x + half);
    for (size_t j = 0; j < half; j++) {
        x[j] ^= x[half + j];
    }
}

/* `llr` has room for 2n values. Fills message[k + crc_bits], and says whether the CRC passes. */
static bool sc_decode(const sc_code *code, float *llr, uint8_t *message) {
    static _Thread_local uint8_t u[MAX_N];
    static _Thread_local uint8_t x[MAX_N];
    sc_node(code, code->mask, code->n, llr, u, x);
    uint64_t remainder = 0;
    for (uint32_t i = 0; i < code->n; i++) {
        if (code->mask[i]) {
            *message++ = u[i];
            remainder = remainder << 1 | u[i];
            remainder ^= (remainder >> code->crc_bits) *
                         (UINT64_C(1) << code->crc_bits | code->crc_polynomial);
        }
    }
    return remainder == 0;
}

#endif
