/* The public calls that measure a given code. */
#include "estimate/count/work.h"
#include "estimate/estimate.h"
#include "estimate/false_alarm.h"
#include "estimate/threshold.h"

/* A call's checked arguments. The scenario points into it. */
typedef struct {
    call_state run;
    decoder_setup decoder;
    polarcons_channel modulated;
    scenario scene;
} measurement;

static polarcons_status begin(measurement *m, const polarcons_code *code,
                              const polarcons_decoder *decoder, const polarcons_channel *channel,
                              const polarcons_options *options) {
    if (code == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (channel == NULL) {
        return POLARCONS_BAD_CHANNEL;
    }
    TRY(call_begin(&m->run, options, PURPOSE_MEASURE));
    TRY(decoder_import_for(decoder, code, &m->decoder));
    TRY(link_modulate(&channel, code->shape.modulation, &m->modulated));
    m->scene = (scenario){code, code->mask, &m->decoder, channel, NULL, FOR_REPORT};
    return POLARCONS_OK;
}

static polarcons_status measure(const polarcons_code *code, const polarcons_decoder *decoder,
                                const polarcons_channel *channel, const polarcons_options *options,
                                double *profile, polarcons_bler *result) {
    measurement m;
    TRY(begin(&m, code, decoder, channel, options));
    const decoder_type *type = m.decoder.type;
    const polarcons_estimator estimator = m.run.options.estimator;
    const bool soft = estimator == POLARCONS_SOFT;
    if (!type->has_margin && (soft || profile != NULL || estimator == POLARCONS_RARE)) {
        return POLARCONS_NEEDS_MARGIN;
    }
    if (profile != NULL && estimator == POLARCONS_TEMPER) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (soft || profile != NULL) {
        if (type->traced == NULL || (profile == NULL && !type->has_soft_bler)) {
            return POLARCONS_BAD_DECODER;
        }
        m.decoder = decoder_as(type->traced, m.decoder.settings);
    }
    scenario_bind(&m.run, &code->shape, code->n, &m.decoder, m.scene.channel,
                  code_hash(code) + (profile != NULL));
    polarcons_bler found = {.size = sizeof found};
    TRY(call_end(&m.run, estimate_bler(&m.run, &m.scene, goal_from_options(&m.run.options), profile,
                                       &found)));
    return result == NULL || sized_copy(result, &found) ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT;
}

polarcons_status polarcons_bler_estimate(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_channel *channel,
                                         const polarcons_options *options, polarcons_bler *result) {
    return result == NULL ? POLARCONS_BAD_ARGUMENT
                          : measure(code, decoder, channel, options, NULL, result);
}

polarcons_status polarcons_false_alarm_estimate(const polarcons_code *code,
                                                const polarcons_decoder *decoder,
                                                const polarcons_channel *channel,
                                                const polarcons_options *options,
                                                polarcons_bler *result) {
    enum { APART_FROM_A_BLER = 2 };
    measurement m;
    TRY(result != NULL ? begin(&m, code, decoder, channel, options) : POLARCONS_BAD_ARGUMENT);
    TRY(m.run.options.estimator <= POLARCONS_COUNT ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT);
    TRY(code->shape.crc_bits > 0 || m.decoder.type->is_external ? POLARCONS_OK
                                                                : POLARCONS_NEEDS_CRC);
    polarcons_channel silent = *m.scene.channel;
    if (silent.type->silence == NULL) {
        return POLARCONS_BAD_CHANNEL;
    }
    silent.type->silence(&silent);
    m.scene.channel = &silent;
    scenario_bind(&m.run, &code->shape, code->n, &m.decoder, &silent,
                  code_hash(code) + APART_FROM_A_BLER);
    polarcons_bler found;
    TRY(call_end(&m.run, false_alarm_estimate(&m.run, &m.scene, &found)));
    return sized_copy(result, &found) ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT;
}

polarcons_status polarcons_work_estimate(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_channel *channel,
                                         const polarcons_options *options, double *work) {
    measurement m;
    TRY(work != NULL ? begin(&m, code, decoder, channel, options) : POLARCONS_BAD_ARGUMENT);
    return m.decoder.type->is_external ? POLARCONS_BAD_DECODER
                                       : work_estimate(&m.run, &m.scene, work);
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
    TRY(decoder_import_for(decoder, code, &checked));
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
