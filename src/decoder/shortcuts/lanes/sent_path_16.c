/* The sent path on 16-bit lanes. */
#define LANE_BITS 16
#define FIXED 1
#include "decoder/shortcuts/lanes/late_branches.h"

/* Each 16-bit lane holds the bytes of two frames. The low bytes are followed first. */
void ISA_NAME(follow_16)(const tree_job *job, const uint32_t *bytes, uint32_t *right) {
    vf *llr = job->integers;
    *(vu *)right = vu_splat(0);
    for (uint32_t shift = 0; shift <= 8; shift += 8) {
        for (uint32_t j = 0; j < job->plan->n; j++) {
            llr[j] = as_floats(((const vu *)bytes)[j] << (8 - shift)) >> 8;
        }
        const vmask is_right = vf_less(vf_splat(0), least_on_sent_path(job, llr));
        *(vu *)right |= vu_select(is_right, vu_splat(1U << shift), vu_splat(0));
    }
}
