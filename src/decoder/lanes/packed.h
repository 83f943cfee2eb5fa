/* Operations on packed bits. Each lane holds consecutive bits of one frame, with the first bit at
 * the top. The lanes may have any width. */
#ifndef POLARCONS_DECODER_LANES_PACKED_H
#define POLARCONS_DECODER_LANES_PACKED_H

#include "decoder/block.h"
#include "decoder/outcome.h"
#include "simd/vector.h"

#include <string.h>

/* LANES_A_WORD is the number of lanes that 32 bits fill. BLOCK_FRAMES is the number of frames in a
 * block, which has one frame for every 32 bits of a vector. */
#define LANES_A_WORD (32U / LANE_BITS)
#define BLOCK_FRAMES (LANES / LANES_A_WORD)

/* Names a function that is compiled once for each instruction set and each lane width. */
#define WIDTH_NAME(name) JOIN_EXPANDED(ISA_NAME(name), LANE_BITS)

/* The number of lane-sized words that hold this many bits. */
INLINE uint32_t words_for(uint32_t bits) {
    return (bits + LANE_BITS - 1) / LANE_BITS;
}

/* The position in memory of lane-sized word k, in an array of bits packed into 32-bit words. All
 * supported processors with narrow lanes are little-endian, so they store the low half first. */
INLINE uint32_t word_place(uint32_t k) {
    return k ^ (LANES_A_WORD - 1);
}

/* Lane-sized word k of an array of packed bits, copied into every lane. */
INLINE vu packed_part(const uint32_t *packed, uint32_t k) {
    lane_word part;
    memcpy(&part, (const char *)packed + sizeof part * word_place(k), sizeof part);
    return vu_splat(part);
}

/* In the top bit: 1 where the LLR is negative, and the bit of `tie` where it is 0. */
INLINE vu hard_decision(vf llr, vu tie) {
    return vu_select(vf_equal(llr, vf_splat(0)), tie, as_bits(llr)) & SIGN_BIT;
}

/* Applies the polar transform to each group of `size` bits in a word. If `size` exceeds the lane
 * width, the whole word is one group. */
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

/* `message` is 0 in the lanes without a message error, and `checks` in those that pass the
 * checks. */
typedef struct {
    vu message, checks;
} word_errors;

/* These work on packed bits whose words lie `stride` vectors apart; see checks.h. */
vu WIDTH_NAME(weigh_codeword)(const code_plan *plan, const word_scale *scale, const vu *words,
                              uint32_t stride);
void WIDTH_NAME(transform_words)(const code_plan *plan, vu *words, uint32_t stride);
/* Turns a codeword into its u in place, and checks it. `ignored` is optional, and is not 0 in the
 * lanes whose checks do not matter. If it is given, checking may stop once all other lanes fail. */
word_errors WIDTH_NAME(check_codeword)(const code_plan *plan, vu *words, uint32_t stride,
                                       const vu *ignored);

#endif
