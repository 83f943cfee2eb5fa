#include "construct/construction.h"

#include <math.h>

polarcons_status construction_move(construction *job, double quality) {
    const polarcons_channel_kind kind = job->channel->kind;
    polarcons_channel *channel = NULL;
    job->at.quality = quality_clamp(kind, quality);
    TRY(polarcons_channel_create(kind, quality_to_point(kind, job->at.quality), &channel));
    polarcons_channel_destroy(job->moved);
    job->channel = job->moved = channel;
    return POLARCONS_OK;
}

polarcons_status construction_aim(construction *job, const polarcons_code *code, double precision) {
    if (!construction_has_target(job)) {
        return POLARCONS_OK;
    }
    const threshold_goal goal = {job->channel->kind, job->run.options.target_bler, precision,
                                 precision < COARSE_PRECISION};
    TRY(threshold_find(&job->run, code, &job->decoder, &goal, &job->at));
    return construction_move(job, job->at.quality);
}

polarcons_status construction_follow(construction *job, double bler) {
    if (!construction_has_target(job) || bler <= 0) {
        return POLARCONS_OK;
    }
    return construction_move(job, job->at.quality +
                                      log(bler / job->run.options.target_bler) / job->at.slope);
}

/* Longer codes have more bits near the boundary, so they get more. Past N = 1024 and L = 8 the
 * replicas thin out again, so that the time grows more slowly than a decode's. */
uint32_t construction_replicas(const construction *job, uint32_t n, double normal) {
    const double efforts[] = {
        [POLARCONS_QUICK] = 0.12, [POLARCONS_NORMAL] = 1, [POLARCONS_THOROUGH] = 5};
    const double paths = job->decoder.kind == POLARCONS_DSCF ? 4 : job->decoder.list_size;
    const double by_length = n <= 1024 ? fmax(1, pow(n / 256.0, 0.7)) : 2.64 * sqrt(1024.0 / n);
    const double by_paths = paths <= 2 ? 2 : fmin(1, sqrt(8 / paths));
    const double replicas = normal * efforts[job->run.options.effort] * by_length * by_paths *
                            CHAIN_STEPS / chain_decodes(job->channel);
    return 2 * (uint32_t)fmax(1, round(replicas / 2));
}

polarcons_status construction_prior_order(const construction *job, const polarcons_code *frame,
                                          uint32_t *order) {
    classical_recipe recipe = {.method = POLARCONS_PW, .channel = job->channel};
    if (!construction_hears_nothing(job) && isfinite(channel_log_bhattacharyya(job->channel))) {
        recipe.method =
            job->channel->kind == POLARCONS_AWGN ? POLARCONS_GA : POLARCONS_BHATTACHARYYA;
    }
    return classical_order(frame, &recipe, order);
}

polarcons_status construction_classical(const construction *job, const polarcons_shape *shape,
                                        polarcons_method method, const polarcons_channel *channel,
                                        polarcons_code **code) {
    const classical_recipe recipe = {method, channel, shape->message_bits + shape->crc_bits,
                                     job->run.options.tv_alphabet};
    TRY(code_create_full(shape, code));
    arena memory = {0};
    uint8_t *mask = arena_alloc(&memory, (*code)->n, 1);
    const polarcons_status status =
        mask != NULL ? classical_mask(*code, &recipe, mask) : POLARCONS_NO_MEMORY;
    if (status == POLARCONS_OK) {
        code_set_mask(*code, mask);
    } else {
        polarcons_code_destroy(*code);
        *code = NULL;
    }
    return arena_finish(&memory, status);
}
