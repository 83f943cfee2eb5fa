#include "construct/construction.h"

#include <math.h>

/* In ln BLER. So much better a code has another slope too. */
static const double FAR_FROM_TARGET = 1.5;

polarcons_status construction_move(construction *job, double quality) {
    const polarcons_channel_kind kind = job->channel->kind;
    polarcons_channel *channel = NULL;
    job->at.quality = quality_clamp(kind, quality);
    TRY(polarcons_channel_create(kind, quality_to_point(kind, job->at.quality), &channel));
    polarcons_channel_destroy(job->moved);
    job->channel = job->moved = channel;
    return POLARCONS_OK;
}

polarcons_status construction_aim(construction *job, const polarcons_code *code) {
    if (!construction_has_target(job)) {
        return POLARCONS_OK;
    }
    const threshold_goal goal = {job->channel->kind, job->run.options.target_bler, COARSE_PRECISION,
                                 false};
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

polarcons_status construction_follow_code(construction *job, const polarcons_code *code,
                                          double bler, bool *far) {
    *far = construction_has_target(job) && bler > 0 &&
           fabs(log(bler / job->run.options.target_bler)) > FAR_FROM_TARGET;
    TRY(construction_follow(job, bler));
    return *far ? construction_aim(job, code) : POLARCONS_OK;
}

/* A table has no point to move, so the AWGN channel of equal capacity moves in its place. */
polarcons_status construction_offset_channel(const construction *job, double offset,
                                             polarcons_channel **channel) {
    const bool table = job->channel->kind == POLARCONS_TABLE;
    const polarcons_channel_kind kind = table ? POLARCONS_AWGN : job->channel->kind;
    const double quality =
        table ? polarcons_channel_equivalent_esn0(job->channel) : job->at.quality;
    /* Round design points can be quoted and typed again. */
    double point = quality_to_point(kind, quality_clamp(kind, round(2 * quality) / 2 + offset));
    if (kind == POLARCONS_BEC || kind == POLARCONS_BSC) {
        const double unit = pow(10, 2 - floor(log10(point)));
        point = round(point * unit) / unit;
    }
    return polarcons_channel_create(kind, point, channel);
}

double construction_effort(const construction *job) {
    const double efforts[] = {
        [POLARCONS_QUICK] = 0.12, [POLARCONS_NORMAL] = 1, [POLARCONS_THOROUGH] = 5};
    return efforts[job->run.options.effort];
}

/* Longer codes have more bits near the boundary, so they get more. Past N = 1024 and L = 8 the
 * replicas thin out again, so that the time grows more slowly than a decode's. */
uint32_t construction_replicas(const construction *job, uint32_t n, double normal) {
    const double paths = job->decoder.kind == POLARCONS_DSCF ? 4 : job->decoder.list_size;
    const double by_length = n <= 1024 ? fmax(1, pow(n / 256.0, 0.7)) : 2.64 * sqrt(1024.0 / n);
    const double by_paths = paths <= 2 ? 2 : fmin(1, sqrt(8 / paths));
    const double replicas = normal * construction_effort(job) * by_length * by_paths * CHAIN_STEPS /
                            chain_decodes(&job->decoder, job->channel);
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
                                     job->run.options.tv_alphabet, job->sequence};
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
