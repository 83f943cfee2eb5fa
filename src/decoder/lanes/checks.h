/* Computes the weight, the message errors and the failed checks of a decided word in each lane. */
#ifndef POLARCONS_DECODER_LANES_CHECKS_H
#define POLARCONS_DECODER_LANES_CHECKS_H

#include "decoder/lanes/packed.h"

/* 1 in the lanes whose u breaks check r. */
INLINE vu broken(const row_set *checks, uint32_t r, const vu *u, uint32_t stride) {
    const uint32_t *row = row_sources(checks, r);
    const uint32_t bit = checks->bits[r];
    vu sum = u[bit / LANE_BITS * stride] & vu_splat(SIGN_BIT >> bit % LANE_BITS);
    UNROLL
    for (uint32_t k = 0; k < checks->words * LANES_A_WORD; k++) {
        sum ^= u[k * stride] & packed_part(row, k);
    }
    UNROLL
    for (uint32_t i = NARROW; i < 5; i++) {
        sum ^= sum >> (16U >> i);
    }
    return sum & 1U;
}

vu WIDTH_NAME(weigh_codeword)(const code_plan *plan, const word_scale *scale, const vu *words,
                              uint32_t stride) {
    const uint32_t *plane = scale->planes;
    vu weight = vu_splat(0);
    for (uint32_t digit = 0; digit < scale->plane_count; digit++, plane += plan->words) {
        for (uint32_t k = 0; k < plan->words * LANES_A_WORD; k++) {
            vu ones = words[k * stride] & packed_part(plane, k);
            ones -= ones >> 1 & vu_splat(0x55555555U);
            ones = (ones & vu_splat(0x33333333U)) + (ones >> 2 & vu_splat(0x33333333U));
            ones = (ones + (ones >> 4)) & vu_splat(0x0F0F0F0FU);
            weight += ones * vu_splat(0x01010101U) >> (LANE_BITS - 8) << digit;
        }
    }
    return weight;
}

void WIDTH_NAME(transform_words)(const code_plan *plan, vu *words, uint32_t stride) {
    const uint32_t count = plan->words * LANES_A_WORD;
    for (uint32_t k = 0; k < count; k++) {
        words[k * stride] = transform_word(words[k * stride], plan->level_length);
    }
    for (uint32_t half = 1; half < plan->level_length / LANE_BITS; half *= 2) {
        for (uint32_t k = half; k < count; k = (k + 1) | half) {
            words[(k - half) * stride] ^= words[k * stride];
        }
    }
}

INLINE vu message_errors(const code_plan *plan, const vu *words, uint32_t stride) {
    vu errors = vu_splat(0);
    for (uint32_t k = 0; k < plan->words * LANES_A_WORD; k++) {
        errors |= words[k * stride] & packed_part(plan->model->message.bits, k);
    }
    return errors;
}

word_errors WIDTH_NAME(check_codeword)(const code_plan *plan, vu *words, uint32_t stride,
                                       const vu *ignored) {
    const code_model *model = plan->model;
    word_errors errors = {vu_splat(0), vu_splat(0)};
    if (model->message.of_codeword) {
        errors.message = message_errors(plan, words, stride);
    }
    WIDTH_NAME(transform_words)(plan, words, stride);
    if (!model->message.of_codeword) {
        errors.message = message_errors(plan, words, stride);
    }
    for (uint32_t r = 0; r < model->checks.count; r++) {
        errors.checks |= broken(&model->checks, r, words, stride) << r % LANE_BITS;
        if (ignored != NULL && r % 4 == 3 &&
            !vmask_any(vu_equal(errors.checks | *ignored, vu_splat(0)))) {
            break;
        }
    }
    return errors;
}

#endif
