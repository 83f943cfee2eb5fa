/* Packed bits in each lane: random messages, the polar transform and the checks. */
#include "kernel/lanes/lanes.h"
#include "support/vector/generator.h"

/* 1 in the lanes whose u breaks check r. */
INLINE vu broken(const row_set *checks, uint32_t r, const vu *u, uint32_t stride) {
    const uint32_t *row = row_sources(checks, r);
    vu sum = u[checks->bits[r] / 32 * stride] & packed_bit(checks->bits[r]);
    UNROLL
    for (uint32_t k = 0; k < checks->words; k++) {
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
    const row_set *checks = &plan->model->checks;
    vu wrong[32];
    for (uint32_t r = 0; r < checks->count; r++) {
        wrong[r] = broken(checks, r, words, 1);
    }
    for (uint32_t r = 0; r < checks->count; r++) {
        words[checks->bits[r] / 32] ^= wrong[r] << (31 - checks->bits[r] % 32);
    }
}

vu ISA_NAME(weigh_codeword)(const decode_job *job, const vu *words, uint32_t stride) {
    const uint32_t *plane = job->scale->planes;
    vu weight = vu_splat(0);
    for (uint32_t digit = 0; digit < job->scale->plane_count; digit++) {
        for (uint32_t k = 0; k < job->plan->words; k++) {
            vu ones = words[k * stride] & *plane++;
            ones -= ones >> 1 & 0x55555555U;
            ones = (ones & 0x33333333U) + (ones >> 2 & 0x33333333U);
            weight += ((ones + (ones >> 4)) & 0x0F0F0F0FU) * 0x01010101U >> 24 << digit;
        }
    }
    return weight;
}

INLINE vu message_errors(const code_plan *plan, const vu *words, uint32_t stride) {
    vu errors = vu_splat(0);
    for (uint32_t k = 0; k < plan->words; k++) {
        errors |= words[k * stride] & plan->model->message.bits[k];
    }
    return errors;
}

word_errors ISA_NAME(check_codeword)(const code_plan *plan, vu *words, uint32_t stride) {
    const code_model *model = plan->model;
    word_errors errors = {vu_splat(0), vu_splat(0)};
    if (model->message.of_codeword) {
        errors.message = message_errors(plan, words, stride);
    }
    for (uint32_t k = 0; k < plan->words; k++) {
        words[k * stride] = transform_word(words[k * stride], 32);
    }
    for (uint32_t half = 1; half < plan->words; half *= 2) {
        for (uint32_t k = half; k < plan->words; k = (k + 1) | half) {
            words[(k - half) * stride] ^= words[k * stride];
        }
    }
    if (!model->message.of_codeword) {
        errors.message = message_errors(plan, words, stride);
    }
    for (uint32_t r = 0; r < model->checks.count; r++) {
        errors.checks |= broken(&model->checks, r, words, stride) << r;
    }
    return errors;
}
