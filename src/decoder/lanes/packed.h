/* Bits that are packed along a frame, in lanes of any width. */
#ifndef POLARCONS_DECODER_LANES_PACKED_H
#define POLARCONS_DECODER_LANES_PACKED_H

#include "decoder/block.h"
#include "decoder/outcome.h"
#include "simd/vector.h"

#include <string.h>

/* The lanes that a word of 32 bits fills, and the frames of a block. */
#define LANES_A_WORD (32U / LANE_BITS)
#define BLOCK_FRAMES (LANES / LANES_A_WORD)

/* For a function that each width of lane has. */
#define WIDTH_NAME(name) JOIN_EXPANDED(ISA_NAME(name), LANE_BITS)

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

/* In the top bit: 1 where the LLR is negative, and the bit of `tie` where it is 0. */
INLINE vu hard_decision(vf llr, vu tie) {
    return vu_select(vf_equal(llr, vf_splat(0)), tie, as_bits(llr)) & SIGN_BIT;
}

/* The transform of each `size` bits of a word, up to all. */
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

/* Each is 0 in the lanes where all is well. */
typedef struct {
    vu message, checks;
} word_errors;

/* These work on packed bits whose words lie `stride` vectors apart; see checks.h. */
vu WIDTH_NAME(weigh_codeword)(const code_plan *plan, const word_scale *scale, const vu *words,
                              uint32_t stride);
void WIDTH_NAME(transform_words)(const code_plan *plan, vu *words, uint32_t stride);
/* Turns a codeword into its u, and checks it. Given `ignored`, it stops once a check is broken in
 * every lane where that is 0. */
word_errors WIDTH_NAME(check_codeword)(const code_plan *plan, vu *words, uint32_t stride,
                                       const vu *ignored);

#endif
