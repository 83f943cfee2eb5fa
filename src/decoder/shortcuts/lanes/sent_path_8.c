/* The sent path of a bundle whose sums fit 8 bits. */
#define LANE_BITS 8
#define FIXED 1
#include "decoder/shortcuts/lanes/late_rivals.h"

void ISA_NAME(follow_bundle_8)(const decode_job *job, const uint32_t *levels, uint32_t *right) {
    *(vf *)right = vf_max(least_on_sent_path(job, levels), vf_splat(0));
}

void ISA_NAME(calm_bundle_8)(const decode_job *job, const uint32_t *levels, uint32_t *calm_words) {
    *(vu *)calm_words = WIDTH_NAME(calm_words)(job, (const vf *)levels);
}
