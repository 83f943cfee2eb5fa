#include "decoder/lanes/packed.h"

static void sc(const decode_job *job, frame_outcome *outcomes) {
    (job->limits.unit > 0 ? ISA_NAME(sc_fixed) : ISA_NAME(sc_float))(job, outcomes);
}

#if LANES > 1
static bool sums_fit_8_bits(const decode_job *job) {
    return job->limits.internal <= INT8_MAX * job->limits.unit;
}

static void follow_bundle(const decode_job *job, const uint32_t *levels, uint32_t *right) {
    (sums_fit_8_bits(job) ? ISA_NAME(follow_bundle_8) : ISA_NAME(follow_bundle_16))(job, levels,
                                                                                    right);
}

static bool calm_bundle(const decode_job *job, const uint32_t *levels, uint32_t *calm_words) {
    const uint32_t words = job->plan->words;
    if (!sums_fit_8_bits(job) || job->list_size <= 2 || words < 2 || words > UINT8_MAX) {
        return false;
    }
    ISA_NAME(calm_bundle_8)(job, levels, calm_words);
    return true;
}

/* Whether 16-bit lanes can hold the LLRs and the weights, and give all that the job asks for. */
static bool list_fits_16_bits(const decode_job *job) {
    const number_limits *limits = &job->limits;
    const uint32_t n = job->plan->n;
    const bool plain = !job->blurred && job->trace == NULL && !job->looks_past_checks;
    const bool weighs =
        job->scale == NULL || ((uint64_t)n << job->scale->plane_count <= INT16_MAX &&
                               job->scale->light_below <= INT16_MAX);
    return plain && weighs && list_suits_16_bits(n, job->list_size) &&
           MIN(limits->internal, limits->channel * (float)n) < NARROW_CEILING * limits->unit;
}

static bool list_on_16_bits(const decode_job *job, frame_outcome *outcomes) {
    if (!list_fits_16_bits(job)) {
        return false;
    }
#ifndef VECTOR_AVX512
    if (job->list_size > 8) {
        return (job->list_size <= 16 ? ISA_NAME(list_double_16)
                                     : ISA_NAME(list_quadruple_16))(job, outcomes);
    }
#endif
    return ISA_NAME(list_single_16)(job, outcomes);
}

static void list_in_fixed_point(const decode_job *job, frame_outcome *outcomes) {
    if (list_on_16_bits(job, outcomes)) {
        return;
    }
    (job->list_size <= LANES ? ISA_NAME(list_single_fixed) : ISA_NAME(list_wide_fixed))(job,
                                                                                        outcomes);
}

static void list(const decode_job *job, frame_outcome *outcomes) {
    if (job->limits.unit > 0) {
        list_in_fixed_point(job, outcomes);
    } else if (job->list_size <= LANES) {
        ISA_NAME(list_single)(job, outcomes);
    } else if (job->list_size <= 2 * LANES) {
        ISA_NAME(list_double)(job, outcomes);
    } else if (job->list_size <= 4 * LANES) {
        ISA_NAME(list_quadruple)(job, outcomes);
    } else {
        ISA_NAME(list_wide)(job, outcomes);
    }
}
#else
static void list(const decode_job *job, frame_outcome *outcomes) {
    (job->limits.unit > 0 ? ISA_NAME(list_wide_fixed) : ISA_NAME(list_wide))(job, outcomes);
}
#endif

const kernel ISA_NAME(kernel) = {
    .lanes = LANES,
    .draw = ISA_NAME(draw),
    .move = ISA_NAME(move),
    .keep_direction = ISA_NAME(keep_direction),
    .sum_noise = ISA_NAME(sum_noise),
    .copy_frames = ISA_NAME(copy_frames),
    .take_and_go_on = ISA_NAME(take_and_go_on),
    .transmit = ISA_NAME(transmit),
    .quantise = ISA_NAME(quantise),
    .round_roughly = ISA_NAME(round_roughly),
    .draw_levels = ISA_NAME(draw_levels),
    .unpack_levels = ISA_NAME(unpack_levels),
    .follow_block = ISA_NAME(follow_block),
#if LANES > 1
    .follow_bundle = follow_bundle,
    .calm_bundle = calm_bundle,
#endif
    .make_messages = ISA_NAME(make_messages),
    .sc = sc,
    .list = list,
    .soften = ISA_NAME(soften),
    .rate_flips = ISA_NAME(rate_flips),
    .next_flip = ISA_NAME(next_flip),
};
