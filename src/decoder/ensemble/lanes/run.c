/* Runs the members of an ensemble one after another, with a frame in each lane. */
#include "decoder/ensemble/ensemble.h"
#include "decoder/lanes/packed.h"

/* Permutes a packed word, so that bit j of `to` is bit p(j) of `from`. If `llr` is not null,
 * returns the sum of |LLR| over the positions where the new word disagrees with the LLR's sign. */
INLINE vf permute_word(const code_plan *plan, const permutation *p, const vu *from, const vf *llr,
                       vu *restrict to) {
    const uint32_t count = MIN(plan->n, 32);
    vf cost = vf_splat(0);
    for (size_t k = 0; k < plan->words; k++) {
        const uint32_t high = p->high[k];
        vu word = vu_splat(0);
        UNROLL
        for (uint32_t j = 0; j < count; j++) {
            const uint32_t place = high ^ p->low[j];
            const vu bit = (from[place / 32] << place % 32) & SIGN_BIT;
            word |= bit >> j;
            if (llr != NULL) {
                cost -= vf_min(as_floats(as_bits(llr[32 * k + j]) ^ bit), vf_splat(0));
            }
        }
        to[k] = word;
    }
    return cost;
}

/* Decodes one permutation of the block, and leaves the codewords in job->decided. The member's ties
 * are the bits u of the permuted sent codeword. They are computed only if SC meets an LLR of 0,
 * which shows as a margin of 0. The block is then decoded again. */
static void decode_member(const ensemble_job *job, const permutation *p, const vf *llr,
                          const vu *sent) {
    const code_plan *plan = job->sc.job.tree.plan;
    const uint32_t count = MIN(plan->n, 32);
    vf *restrict permuted = (vf *)job->llr;
    for (size_t k = 0; k < plan->words; k++) {
        const uint32_t high = p->high[k];
        UNROLL
        for (uint32_t j = 0; j < count; j++) {
            permuted[32 * k + j] = llr[high ^ p->low[j]];
        }
    }
    frame_outcome found[LANES];
    ISA_NAME(sc_float)(&job->sc.job, found);
    bool tied = false;
    for (uint32_t lane = 0; lane < LANES; lane++) {
        tied |= found[lane].margin == 0;
    }
    if (tied) {
        (void)permute_word(plan, p, sent, NULL, (vu *)job->ties);
        WIDTH_NAME(transform_words)(plan, (vu *)job->ties, 1);
        ISA_NAME(sc_float)(&job->sc.job, found);
    }
    WIDTH_NAME(transform_words)(plan, (vu *)job->decided, 1);
}

/* 1 in the lanes whose codeword breaks a check. */
static vu fails_checks(const code_plan *plan, const vu *word, vu *scratch) {
    if (plan->model->checks.count == 0) {
        return vu_splat(0);
    }
    memcpy(scratch, word, sizeof *word * plan->words);
    return vu_min(WIDTH_NAME(check_codeword)(plan, scratch, 1, NULL).checks, vu_splat(1));
}

/* Costs are never negative, so their bit patterns compare as integers. A failed check sets the top
 * bit, which ranks that word behind every word that passes. */
void ISA_NAME(ensemble_run)(const ensemble_job *job, const float *llr, const uint32_t *ties,
                            uint32_t *word) {
    const code_plan *plan = job->sc.job.tree.plan;
    vu *best = (vu *)word;
    vu *sent = memcpy(job->scratch, ties, sizeof(vu) * plan->words);
    vu *offered = sent + plan->words;
    WIDTH_NAME(transform_words)(plan, sent, 1);
    vu least = vu_splat(ALL_BITS);
    for (const ensemble_member *m = job->members; m < job->members + job->count; m++) {
        decode_member(job, &m->to_frame, (const vf *)llr, sent);
        const vf cost =
            permute_word(plan, &m->to_member, (const vu *)job->decided, (const vf *)llr, offered);
        const vu rank = as_bits(cost) | fails_checks(plan, offered, (vu *)job->decided) << 31;
        const vmask stays = vu_equal(vu_min(rank, least), least);
        least = vu_min(rank, least);
        for (uint32_t k = 0; k < plan->words; k++) {
            best[k] = vu_select(stays, best[k], offered[k]);
        }
    }
}
