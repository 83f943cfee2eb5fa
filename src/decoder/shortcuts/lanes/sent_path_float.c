/* The sent path in floating point. This file also chooses the lane width for LLRs given as
 * bytes. */
#define FIXED 0
#include "decoder/shortcuts/lanes/late_branches.h"

void ISA_NAME(follow_sent_path)(const tree_job *job, float *least) {
    *(vf *)least = vf_min(least_on_sent_path(job, job->llr), vf_splat(KNOWN_LLR));
}

#if LANES > 1
static bool sums_fit_8_bits(const tree_job *job) {
    return job->limits.internal <= INT8_MAX * job->limits.unit;
}
#endif

/* NOLINTBEGIN(readability-non-const-parameter): one lane writes nothing. */
void ISA_NAME(follow_sent_path_in_bytes)(const tree_job *job, const uint32_t *bytes,
                                         uint32_t *right) {
#if LANES > 1
    (sums_fit_8_bits(job) ? ISA_NAME(follow_8) : ISA_NAME(follow_16))(job, bytes, right);
#endif
    (void)job, (void)bytes, (void)right;
}

bool ISA_NAME(find_ends_in_bytes)(const tree_job *job, const uint32_t *bytes, uint32_t *end_words) {
#if LANES > 1
    if (sums_fit_8_bits(job) && job->plan->words > 1 && job->plan->words <= UINT8_MAX) {
        ISA_NAME(find_ends_8)(job, bytes, end_words);
        return true;
    }
#endif
    (void)job, (void)bytes, (void)end_words;
    return false;
}
/* NOLINTEND(readability-non-const-parameter) */
