/* Compares two similar codes on each other's failing frames. Let P and P' be their BLERs, and let r
 * and r' be the share of each code's failures that the other decodes. The probability that both
 * fail is P (1 - r) = P' (1 - r'). This gives P' / P far more precisely than a race does. */
#include "construct/search/judges/race.h"

/* This many of a bank's correlated frames are worth one independent frame. */
static const double FRAMES_A_SAMPLE = 4;
/* If the two codes share less than this fraction of their failures, the ratio of the banks' weights
 * dominates the estimate of P' / P. */
static const double LEAST_OVERLAP = 0.05;

polarcons_status pair_share_decoded(call_state *run, const scenario *scene, const frame_bank *bank,
                                    double *share) {
    arena memory = {0};
    uint8_t *wrong = arena_alloc(&memory, bank->count + 1, 1);
    const polarcons_status status =
        wrong != NULL ? bank_decode(run, scene, bank, scene->mask, 1, wrong) : POLARCONS_NO_MEMORY;
    const double all = bank_weight(bank, NULL);
    *share = status == POLARCONS_OK && all > 0 ? 1 - bank_weight(bank, wrong) / all : 0;
    return arena_finish(&memory, status);
}

pair_verdict pair_judge(const frame_bank *first, double rescued, const frame_bank *second,
                        double spoiled) {
    const double by_weights = bank_weight(second, NULL) / bank_weight(first, NULL);
    return (pair_verdict){(1 - rescued + LEAST_OVERLAP * by_weights) /
                              (1 - spoiled + LEAST_OVERLAP),
                          sqrt((rescued + spoiled) * FRAMES_A_SAMPLE / first->count)};
}

polarcons_status pair_compare(construction *job, const polarcons_code *first,
                              const polarcons_code *second, uint32_t replicas, double *ratio) {
    const scenario scenes[] = {construction_scenario(job, first, FOR_SEARCH),
                               construction_scenario(job, second, FOR_SEARCH)};
    frame_bank banks[2] = {0};
    double shares[2] = {0};
    polarcons_status status = POLARCONS_OK;
    for (uint32_t i = 0; i < 2 && status == POLARCONS_OK; i++) {
        status = bank_draw(&job->run, &scenes[i], replicas, 1, &(rare_run){0}, &banks[i]);
        if (status == POLARCONS_OK) {
            status = pair_share_decoded(&job->run, &scenes[1 - i], &banks[i], &shares[i]);
        }
    }
    *ratio = pair_judge(&banks[0], shares[0], &banks[1], shares[1]).ratio;
    bank_free(&banks[0]);
    bank_free(&banks[1]);
    return status;
}
