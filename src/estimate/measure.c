/* The public calls that measure a given code. */
#include "estimate/estimate.h"
#include "estimate/threshold.h"

static polarcons_status measure(const polarcons_code *code, const polarcons_decoder *decoder,
                                const polarcons_channel *channel, const polarcons_options *options,
                                double *profile, polarcons_bler *result) {
    if (code == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (channel == NULL) {
        return POLARCONS_BAD_CHANNEL;
    }
    call_state run;
    decoder_setup checked;
    TRY(call_begin(&run, options, PURPOSE_MEASURE));
    TRY(decoder_import_for(decoder, &code->shape, &checked));
    polarcons_channel modulated;
    TRY(link_modulate(&channel, code->shape.modulation, &modulated));
    const bool soft = run.options.estimator == POLARCONS_SOFT;
    if (!checked.type->has_margin &&
        (soft || profile != NULL || run.options.estimator == POLARCONS_RARE)) {
        return POLARCONS_NEEDS_MARGIN;
    }
    if (profile != NULL && run.options.estimator == POLARCONS_TEMPER) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (soft || profile != NULL) {
        if (checked.type->traced == NULL || (profile == NULL && !checked.type->has_soft_bler)) {
            return POLARCONS_BAD_DECODER;
        }
        checked = decoder_as(checked.type->traced, checked.settings);
    }
    scenario_bind(&run, &code->shape, code->n, &checked, channel,
                  code_hash(code) + (profile != NULL));
    const scenario scene = {code, code->mask, &checked, channel, NULL, FOR_REPORT};
    polarcons_bler found = {.size = sizeof found};
    TRY(call_end(&run,
                 estimate_bler(&run, &scene, goal_from_options(&run.options), profile, &found)));
    return result == NULL || sized_copy(result, &found) ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT;
}

polarcons_status polarcons_bler_estimate(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_channel *channel,
                                         const polarcons_options *options, polarcons_bler *result) {
    return result == NULL ? POLARCONS_BAD_ARGUMENT
                          : measure(code, decoder, channel, options, NULL, result);
}

polarcons_status polarcons_profile_estimate(const polarcons_code *code,
                                            const polarcons_decoder *decoder,
                                            const polarcons_channel *channel,
                                            const polarcons_options *options, double *probabilities,
                                            polarcons_bler *total) {
    return probabilities == NULL ? POLARCONS_BAD_ARGUMENT
                                 : measure(code, decoder, channel, options, probabilities, total);
}

polarcons_status polarcons_threshold_find(const polarcons_code *code,
                                          const polarcons_decoder *decoder,
                                          polarcons_channel_kind kind,
                                          const polarcons_options *options,
                                          polarcons_threshold *result) {
    if (code == NULL || result == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    call_state run;
    decoder_setup checked;
    TRY(call_begin(&run, options, PURPOSE_THRESHOLD));
    TRY(decoder_import_for(decoder, &code->shape, &checked));
    if (run.options.target_bler == 0) {
        return POLARCONS_BAD_ARGUMENT;
    }
    const link_type *link = NULL;
    TRY(link_type_with_point(kind, code->shape.modulation, &link));
    if (code->n > POLARCONS_MAX_SAMPLED_LENGTH) {
        return POLARCONS_BAD_LENGTH;
    }
    const threshold_goal goal = {.link = link,
                                 .bler = run.options.target_bler,
                                 .precision = threshold_precision(&run.options)};
    scenario_bind(&run, &code->shape, code->n, &checked, NULL, code_hash(code) + kind);
    run.threshold_limit = run.options.max_frames > 0 ? run.options.max_frames : DEFAULT_MAX_FRAMES;
    crossing found;
    TRY(threshold_guess(&code->shape, &goal, &found));
    TRY(call_end(
        &run, threshold_find(&run, &(scenario){code, code->mask, &checked, NULL, NULL, FOR_REPORT},
                             &goal, &found)));
    polarcons_threshold threshold = threshold_points(goal.link, &found);
    threshold.decodes = run.used.decodes;
    return sized_copy(result, &threshold) ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT;
}
