/* The sent path on 8-bit lanes, for fixed point whose internal LLRs fit 8 bits. */
#define LANE_BITS 8
#define FIXED 1
#include "decoder/shortcuts/lanes/late_branches.h"

void ISA_NAME(follow_8)(const tree_job *job, const uint32_t *bytes, uint32_t *right) {
    *(vf *)right = vf_max(least_on_sent_path(job, bytes), vf_splat(0));
}

void ISA_NAME(find_ends_8)(const tree_job *job, const uint32_t *bytes, uint32_t *end_words) {
    *(vu *)end_words = WIDTH_NAME(end_words)(job, (const vf *)bytes);
}
