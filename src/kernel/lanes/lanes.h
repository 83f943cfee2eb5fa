/* The members of the kernel table; kernel.h describes them. Each is compiled once for each
 * instruction set, under a name that ends in it. */
#ifndef POLARCONS_KERNEL_LANES_LANES_H
#define POLARCONS_KERNEL_LANES_LANES_H

#include "decode/arithmetic.h"
#include "kernel/kernel.h"

void ISA_NAME(draw)(uint64_t stream, uint64_t first, uint32_t length, frame_block block);
void ISA_NAME(move)(uint64_t stream, uint64_t first, uint32_t length, noise_move move,
                    frame_block from, frame_block to);
void ISA_NAME(copy_lanes)(const uint32_t *chosen, uint32_t rows, const float *from, float *to);
void ISA_NAME(transmit)(const llr_map *map, const polarcons_code *code, bool blurred,
                        const float *noise, float *scratch, float *llr);
void ISA_NAME(quantise)(const decode_job *job, float *llr);
void ISA_NAME(make_messages)(const code_plan *plan, const uint32_t *keys, uint32_t *u);
void ISA_NAME(sc_float)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(sc_fixed)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(list_narrow_fixed)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(list_wide_fixed)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(list_narrow)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(list_double)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(list_quadruple)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(list_wide)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(soften)(const code_plan *plan, trace_kind kind, const float *trace,
                      const float *weight, float *sums, float *total);
void ISA_NAME(rate_flips)(const code_plan *plan, float alpha, const uint8_t *flip_set,
                          float *trace);
void ISA_NAME(next_flip)(uint32_t n, float *trace, uint32_t *flip, float *metric);

/* The share of a sum beyond its limit that a blurred job keeps. Then no LLR passes 1.5 limits. */
#define BLURRED_LEAK 0.25F

typedef struct {
    vu *values; /* [words] rows */
    const uint32_t *columns;
    const parity_step *next;
    uint32_t words, end;
} parity_sums;

/* The transform of the top `size` bits of a word, up to 32. */
INLINE vu transform_word(vu word, uint32_t size) {
    static const uint32_t first_halves[] = {0xAAAAAAAAU, 0xCCCCCCCCU, 0xF0F0F0F0U, 0xFF00FF00U,
                                            0xFFFF0000U};
    UNROLL
    for (uint32_t i = 0; i < 5; i++) {
        if (1U << i < size) {
            word ^= (word << (1U << i)) & first_halves[i];
        }
    }
    return word;
}

/* Each is 0 in the lanes where all is well. */
typedef struct {
    vu message, checks;
} word_errors;

/* The weight of a packed codeword, whose words lie `stride` vectors apart. */
vu ISA_NAME(weigh_codeword)(const decode_job *job, const vu *words, uint32_t stride);

/* Turns the same into its u, and checks it. */
word_errors ISA_NAME(check_codeword)(const code_plan *plan, vu *words, uint32_t stride);

#endif
