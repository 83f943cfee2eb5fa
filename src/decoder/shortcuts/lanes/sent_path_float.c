/* The sent path of a block in floating point. */
#define FIXED 0
#include "decoder/shortcuts/lanes/late_rivals.h"

void ISA_NAME(follow_block)(const decode_job *job, float *least) {
    *(vf *)least = vf_min(least_on_sent_path(job, job->llr), vf_splat(KNOWN_LLR));
}
