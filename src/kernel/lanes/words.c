/* Packed bits in each lane: random messages, the polar transform and the CRC. */
#include "kernel/lanes/lanes.h"
#include "support/vector/generator.h"

/* 1 in the lanes whose u breaks CRC row r. */
INLINE vu row_parity(const code_plan *plan, uint32_t r, const vu *u, uint32_t stride) {
    const uint32_t *row = plan->checks + r * plan->words;
    vu sum = vu_splat(0);
    UNROLL
    for (uint32_t k = 0; k < plan->words; k++) {
        sum ^= u[k * stride] & row[k];
    }
    UNROLL
    for (uint32_t i = 0; i < 5; i++) {
        sum ^= sum >> (16U >> i);
    }
    return sum & 1U;
}

void ISA_NAME(make_messages)(const code_plan *plan, const uint32_t *keys, uint32_t *u) {
    vu *words = (vu *)u;
    const vu zero = vu_splat(0);
    generator source = threefry(0, (generator){{*(const vu *)keys, zero, vu_splat(1), zero}});
    for (uint32_t k = 0; k < plan->words; k++) {
        words[k] = random_bits(&source) & plan->information[k];
    }
    vu parity[32];
    for (uint32_t r = 0; r < plan->crc_bits; r++) {
        parity[r] = row_parity(plan, r, words, 1);
    }
    for (uint32_t r = 0; r < plan->crc_bits; r++) {
        words[plan->crc_position[r] / 32] ^= parity[r] << (31 - plan->crc_position[r] % 32);
    }
}

word_errors ISA_NAME(check_codeword)(const code_plan *plan, vu *words, uint32_t stride) {
    static const uint32_t first_halves[] = {0xAAAAAAAAU, 0xCCCCCCCCU, 0xF0F0F0F0U, 0xFF00FF00U,
                                            0xFFFF0000U};
    for (uint32_t k = 0; k < plan->words; k++) {
        vu word = words[k * stride];
        UNROLL
        for (uint32_t i = 0; i < 5; i++) {
            word ^= (word << (1U << i)) & first_halves[i];
        }
        words[k * stride] = word;
    }
    for (uint32_t half = 1; half < plan->words; half *= 2) {
        for (uint32_t k = half; k < plan->words; k = (k + 1) | half) {
            words[(k - half) * stride] ^= words[k * stride];
        }
    }
    word_errors errors = {vu_splat(0), vu_splat(0)};
    for (uint32_t k = 0; k < plan->words; k++) {
        errors.message |= words[k * stride] & plan->message[k];
    }
    for (uint32_t r = 0; r < plan->crc_bits; r++) {
        errors.crc |= row_parity(plan, r, words, stride) << r;
    }
    return errors;
}
