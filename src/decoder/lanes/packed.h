/* The members of the kernel table; kernel.h describes them. Each is compiled once for each
 * instruction set, under a name that ends in it. */
#ifndef POLARCONS_DECODER_LANES_PACKED_H
#define POLARCONS_DECODER_LANES_PACKED_H

#include "decoder/tree/job.h"
#include "simd/vector.h"
#if !NARROW
#include "decoder/tree/arithmetic.h"
#endif

#include <string.h>

/* The lanes that a word of 32 bits fills, and the frames of a block. */
#define LANES_A_WORD (32U / LANE_BITS)
#define BLOCK_FRAMES (LANES / LANES_A_WORD)

/* For a function that each width of lane has. */
#define WIDTH_NAME(name) JOIN_EXPANDED(ISA_NAME(name), LANE_BITS)

void ISA_NAME(draw)(uint64_t stream, uint64_t first, uint32_t length, frame_block block);
void ISA_NAME(move)(uint64_t stream, uint64_t first, uint32_t length, noise_move move,
                    frame_block from, frame_block to);
void ISA_NAME(keep_direction)(uint32_t length, const float *noise, float *moved);
void ISA_NAME(sum_noise)(uint32_t length, const float *noise, float edge, noise_sums *sums);
void ISA_NAME(copy_frames)(lane_set chosen, uint32_t length, frame_block from, frame_block to);
void ISA_NAME(take_and_go_on)(lane_set chosen, uint32_t rows, float blend, float *tried,
                              float *state);
void ISA_NAME(transmit)(const llr_map *map, const polarcons_code *code, bool blurred,
                        const float *noise, float *scratch, float *llr);
void ISA_NAME(quantise)(const decode_job *job, float *llr);
void ISA_NAME(round_roughly)(const decode_job *job, float slope, float offset, const float *values);
void ISA_NAME(draw_levels)(const level_law *law, uint64_t stream, uint64_t first, uint32_t n,
                           uint32_t *levels);
void ISA_NAME(unpack_levels)(const decode_job *job, const uint32_t *levels, uint32_t block,
                             float *llr);
void ISA_NAME(follow_block)(const decode_job *job, float *least);
void ISA_NAME(follow_bundle_8)(const decode_job *job, const uint32_t *levels, uint32_t *right);
void ISA_NAME(follow_bundle_16)(const decode_job *job, const uint32_t *levels, uint32_t *right);
void ISA_NAME(calm_bundle_8)(const decode_job *job, const uint32_t *levels, uint32_t *calm_words);
void ISA_NAME(make_messages)(const code_plan *plan, const uint32_t *keys, uint32_t *u);
void ISA_NAME(sc_float)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(sc_fixed)(const decode_job *job, frame_outcome *outcomes);
/* A list gives false if its lanes turn out too narrow for a metric. */
bool ISA_NAME(list_single_fixed)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_wide_fixed)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_single)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_double)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_quadruple)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_wide)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_single_16)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_double_16)(const decode_job *job, frame_outcome *outcomes);
bool ISA_NAME(list_quadruple_16)(const decode_job *job, frame_outcome *outcomes);
void ISA_NAME(soften)(const code_plan *plan, trace_kind kind, const float *trace,
                      const float *weight, float *sums, float *total);
void ISA_NAME(rate_flips)(const code_plan *plan, float alpha, const uint8_t *flip_set,
                          float *trace);
void ISA_NAME(next_flip)(uint32_t n, float *trace, uint32_t *flip, float *metric);

/* The share of a sum beyond its limit that a blurred job keeps. Then no LLR passes 1.5 limits. */
#define BLURRED_LEAK 0.25F

/* On 16-bit lanes, metrics and LLRs must stay below this, so that no sum of two reaches NEVER. */
enum { NARROW_CEILING = 1 << 14 };

typedef struct {
    vu *values; /* [words] rows */
    const uint32_t *columns;
    const parity_step *next;
    uint32_t words, column_words, end;
} parity_sums;

/* What a node needs beyond plain min-sum. Most need nothing, and get code without these. */
typedef struct {
    bool summing; /* a parity row is open */
    bool exact;
    bool saturates;  /* metrics may reach their limit */
    bool bit_by_bit; /* a trace or a flip needs every leaf */
} extras;

/* The lanes' words that so many bits fill. */
INLINE uint32_t words_for(uint32_t bits) {
    return (bits + LANE_BITS - 1) / LANE_BITS;
}

/* Which lane of a vector holds word k of some bits that are packed 32 to a lane. Every processor
 * with narrow lanes has the low half first. */
INLINE uint32_t word_place(uint32_t k) {
    return k ^ (LANES_A_WORD - 1);
}

/* Word k of such bits, in every lane. */
INLINE vu packed_part(const uint32_t *packed, uint32_t k) {
    lane_word part;
    memcpy(&part, (const char *)packed + sizeof part * word_place(k), sizeof part);
    return vu_splat(part);
}

/* The transform of the top `size` bits of a word, up to all. */
INLINE vu transform_word(vu word, uint32_t size) {
    static const uint32_t first_halves[] = {0xAAAAAAAAU, 0xCCCCCCCCU, 0xF0F0F0F0U, 0xFF00FF00U,
                                            0xFFFF0000U};
    UNROLL
    for (uint32_t i = 0; i < 5; i++) {
        if (1U << i < MIN(size, LANE_BITS)) {
            word ^= (word << (1U << i)) & vu_splat(first_halves[i]);
        }
    }
    return word;
}

/* For a min-sum list with N > 32, from the root's LLRs; see threats.h. */
vu WIDTH_NAME(calm_words)(const decode_job *job, const vf *llr);

/* Each is 0 in the lanes where all is well. */
typedef struct {
    vu message, checks;
} word_errors;

/* These work on packed bits whose words lie `stride` vectors apart; see checks.h. */
vu WIDTH_NAME(weigh_codeword)(const decode_job *job, const vu *words, uint32_t stride);
void WIDTH_NAME(transform_words)(const code_plan *plan, vu *words, uint32_t stride);
/* Turns a codeword into its u, and checks it. Given `ignored`, it stops once a check is broken in
 * every lane where that is 0. */
word_errors WIDTH_NAME(check_codeword)(const code_plan *plan, vu *words, uint32_t stride,
                                       const vu *ignored);

#endif
