/* Encodes the decisions on u, and compares the result with the decisions on x. */
#include "decoder/graph/graph.h"
#include "decoder/lanes/packed.h"

static void decide_x(const graph_job *job, vu *x) {
    const code_plan *plan = job->plan;
    const uint32_t count = MIN(plan->n, 32);
    memcpy(x, job->ties, sizeof *x * plan->words);
    WIDTH_NAME(transform_words)(plan, x, 1);
    for (size_t k = 0; k < plan->words; k++) {
        const vf *from_channel = (const vf *)job->llr + 32 * k;
        const vf *from_code = (const vf *)job->layers + 32 * k;
        vu word = vu_splat(0);
        UNROLL
        for (uint32_t j = 0; j < count; j++) {
            word |= hard_decision(from_channel[j] + from_code[j], x[k] << j) >> j;
        }
        x[k] = word;
    }
}

INLINE lane_set all_zero(const vu *words, uint32_t count) {
    vu any = vu_splat(0);
    for (uint32_t k = 0; k < count; k++) {
        any |= words[k];
    }
    return vmask_bits(vu_equal(any, vu_splat(0)));
}

/* For a systematic code: adds to `word` the codeword that equals `miss` at the mask's positions. If
 * the mask is domination contiguous, the transform restricted to the mask is its own inverse, and
 * one round is enough. Otherwise a round leaves mismatches at earlier bits, which the following
 * rounds correct. */
static void match_on_mask(const code_plan *plan, vu *miss, vu *step, vu *word) {
    for (;;) {
        for (uint32_t k = 0; k < plan->words; k++) {
            step[k] = miss[k] & plan->information[k];
        }
        if (all_zero(step, plan->words) == (1U << LANES) - 1) {
            return;
        }
        WIDTH_NAME(transform_words)(plan, step, 1);
        for (uint32_t k = 0; k < plan->words; k++) {
            step[k] &= plan->information[k];
        }
        WIDTH_NAME(transform_words)(plan, step, 1);
        for (uint32_t k = 0; k < plan->words; k++) {
            word[k] ^= step[k];
            miss[k] ^= step[k];
        }
    }
}

lane_set ISA_NAME(graph_encode)(const graph_job *job) {
    const code_plan *plan = job->plan;
    vu *word = (vu *)job->word;
    vu *miss = (vu *)job->scratch;
    WIDTH_NAME(transform_words)(plan, word, 1);
    decide_x(job, miss);
    for (uint32_t k = 0; k < plan->words; k++) {
        miss[k] ^= word[k];
    }
    const lane_set agrees = all_zero(miss, plan->words);
    if (plan->model->message.of_codeword) {
        match_on_mask(plan, miss, miss + plan->words, word);
    }
    return agrees;
}
