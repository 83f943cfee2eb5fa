/* Judges the decided words of the decoders that report no margin. */
#include "decoder/lanes/packed.h"

/* Returns the lanes whose word is light and at least about as likely as the sent word (see
 * LIGHT_SLACK). The sent word is 0, so only the LLRs at the decided word's ones matter. */
static lane_set light_lanes(const code_plan *plan, const word_scale *scale, const vf *llr,
                            const vu *words, vu *fingerprint) {
    const vu weight = WIDTH_NAME(weigh_codeword)(plan, scale, words, 1) - 1U;
    const lane_set few_ones =
        vmask_bits(vu_equal(vu_min(weight, vu_splat(scale->light_below - 2)), weight));
    if (few_ones == 0) {
        return 0;
    }
    vf lead = vf_splat(0);
    for (uint32_t j = 0; j < plan->n; j++) {
        lead += as_floats(as_bits(llr[j]) & (0U - (words[j / 32] >> (31 - j % 32) & 1U)));
    }
    for (uint32_t k = 0; k < plan->words; k++) {
        *fingerprint = FINGERPRINT_STEP(*fingerprint, words[k]);
    }
    return few_ones & ~vmask_bits(vf_less(vf_splat(LIGHT_SLACK), lead));
}

void ISA_NAME(block_judge)(const code_plan *plan, const word_scale *scale, const float *llr,
                           uint32_t *words, frame_outcome *outcomes) {
    vu fingerprint = vu_splat(0);
    const lane_set light =
        scale != NULL && scale->light_below > 1
            ? light_lanes(plan, scale, (const vf *)llr, (const vu *)words, &fingerprint)
            : 0;
    const word_errors found = WIDTH_NAME(check_codeword)(plan, (vu *)words, 1, NULL);
    for (uint32_t lane = 0; lane < LANES; lane++) {
        frame_outcome *outcome = &outcomes[lane];
        *outcome = (frame_outcome){.fingerprint = ((const uint32_t *)&fingerprint)[lane],
                                   .wrong = ((const uint32_t *)&found.message)[lane] != 0,
                                   .passes = ((const uint32_t *)&found.checks)[lane] == 0};
        outcome->light = (light >> lane & 1U) && outcome->wrong && outcome->passes;
    }
}
