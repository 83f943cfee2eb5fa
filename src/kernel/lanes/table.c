#include "kernel/lanes/lanes.h"

static void sc(const decode_job *job, frame_outcome *outcomes) {
    (job->limits.unit > 0 ? ISA_NAME(sc_fixed) : ISA_NAME(sc_float))(job, outcomes);
}

static void list(const decode_job *job, frame_outcome *outcomes) {
    if (job->limits.unit > 0) {
        (job->list_size <= LANES ? ISA_NAME(list_narrow_fixed)
                                 : ISA_NAME(list_wide_fixed))(job, outcomes);
    } else if (job->list_size <= LANES) {
        ISA_NAME(list_narrow)(job, outcomes);
    } else if (job->list_size <= 2 * LANES) {
        ISA_NAME(list_double)(job, outcomes);
    } else if (job->list_size <= 4 * LANES) {
        ISA_NAME(list_quadruple)(job, outcomes);
    } else {
        ISA_NAME(list_wide)(job, outcomes);
    }
}

const kernel ISA_NAME(kernel) = {
    .lanes = LANES,
    .draw = ISA_NAME(draw),
    .move = ISA_NAME(move),
    .copy_lanes = ISA_NAME(copy_lanes),
    .transmit = ISA_NAME(transmit),
    .quantise = ISA_NAME(quantise),
    .make_messages = ISA_NAME(make_messages),
    .sc = sc,
    .list = list,
    .soften = ISA_NAME(soften),
    .rate_flips = ISA_NAME(rate_flips),
    .next_flip = ISA_NAME(next_flip),
};
