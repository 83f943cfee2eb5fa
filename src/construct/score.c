#include "construct/score.h"

#include "estimate/estimate.h"
#include "estimate/light.h"
#include "estimate/segments.h"

#include <math.h>

/* The most decodes that a score may take, unless the caller sets a limit. */
enum { SCORE_MAX_FRAMES = 30000000 };
static const double RIVAL_PRECISION = 0.3;
/* In ln BLER. The gain over a nearer rival is read off a slope. */
static const double FAR_RIVAL = 1.2;

polarcons_status score_quality_in_db(const construction *job, double quality, double *db) {
    const polarcons_channel_kind kind = job->channel->kind;
    polarcons_channel *channel = NULL;
    TRY(polarcons_channel_create(kind, quality_to_point(kind, quality_clamp(kind, quality)),
                                 &channel));
    *db = kind == POLARCONS_RAYLEIGH ? channel->point : polarcons_channel_equivalent_esn0(channel);
    polarcons_channel_destroy(channel);
    return POLARCONS_OK;
}

static polarcons_status find_limit_gap(const construction *job, const polarcons_shape *shape,
                                       double bler, double *gap_db) {
    if (job->channel->kind == POLARCONS_TABLE || !(bler > 0 && bler <= 0.5)) {
        return POLARCONS_OK;
    }
    double limit = 0;
    double db[2];
    TRY(threshold_of_limit(shape, job->channel->kind, bler, 0.001, &limit));
    TRY(score_quality_in_db(job, job->at.quality, &db[0]));
    TRY(score_quality_in_db(job, limit, &db[1]));
    *gap_db = db[0] - db[1];
    return POLARCONS_OK;
}

/* Near such a target, a probe could only confirm that counting is hopeless. */
static bool target_is_deep(const construction *job) {
    return construction_has_target(job) && job->run.options.target_bler <= 1e-5;
}

/* Moves to where the code meets the target. `estimate` may be null. */
static polarcons_status score_threshold(construction *job, const polarcons_code *code,
                                        polarcons_report *report, polarcons_bler *estimate) {
    const polarcons_options *options = &job->run.options;
    const double precision = threshold_precision(options);
    const threshold_goal goal = {job->channel->kind, options->target_bler, precision,
                                 precision < COARSE_PRECISION};
    TRY(threshold_find_with_estimate(&job->run, code, &job->decoder, &goal, &job->at, estimate));
    TRY(construction_move(job, job->at.quality));
    const polarcons_threshold found = threshold_points(job->channel->kind, &job->at);
    report->point_low = found.low;
    report->point_high = found.high;
    return POLARCONS_OK;
}

static polarcons_status score_point(construction *job, const polarcons_code *code,
                                    polarcons_bler *estimate) {
    const polarcons_options *options = &job->run.options;
    const bool quick = options->effort == POLARCONS_QUICK;
    const estimate_goal goal = {.estimator = target_is_deep(job) ? POLARCONS_RARE : POLARCONS_AUTO,
                                .max_frames = options->max_frames > 0 ? options->max_frames
                                                                      : SCORE_MAX_FRAMES,
                                .precision = options->precision * (quick ? 2 : 1),
                                .max_undetected = options->max_undetected};
    const scenario scene = construction_scenario(job, code);
    return estimate_bler(&job->run, &scene, goal, NULL, estimate);
}

polarcons_status score_code(construction *job, const polarcons_code *code, polarcons_report *report,
                            polarcons_bler *estimate) {
    const polarcons_options *options = &job->run.options;
    job->run.stage = "scoring";
    job->run.choosing = false;
    polarcons_bler carried = {0};
    if (construction_has_target(job)) {
        /* The threshold's samples are twice as precise as an estimate's. But they obey no limit on
         * the frames, and test no bound. */
        const bool serve_both = estimate != NULL && target_is_deep(job) &&
                                options->max_frames == 0 && options->max_undetected == 0;
        TRY(score_threshold(job, code, report, serve_both ? &carried : NULL));
    }
    report->point = job->channel->kind != POLARCONS_TABLE ? job->channel->point : NAN;
    if (estimate == NULL) {
        return POLARCONS_OK;
    }
    *estimate = carried;
    TRY(carried.frames > 0 ? POLARCONS_OK : score_point(job, code, estimate));
    const double bler = construction_has_target(job) ? options->target_bler : estimate->bler;
    report->limit_gap_db = NAN;
    return find_limit_gap(job, &code->shown, estimate->stop != POLARCONS_FLOOR ? bler : 0,
                          &report->limit_gap_db);
}

/* How much better a channel the rival needs for our BLER. Near ours its slope tells; from afar it
 * takes a search. `log_margin` is the half-width of ln of the ratio of the BLERs. */
static polarcons_status find_gain(construction *job, const polarcons_code *rival,
                                  const polarcons_bler *own, double log_margin,
                                  comparison *result) {
    const double log_ratio = log(result->bler / own->bler);
    const bool near = fabs(log_ratio) < FAR_RIVAL;
    crossing there = job->at;
    there.quality += log_ratio / there.slope;
    /* Our own slope may be half as steep again as the rival's, so it serves only for a short step.
     */
    if (fabs(log_ratio) > 0.4 || !construction_has_target(job)) {
        const bool rough = near || job->run.options.effort == POLARCONS_QUICK;
        const threshold_goal goal = {job->channel->kind, own->bler,
                                     rough ? COARSE_PRECISION : RIVAL_PRECISION, false};
        const polarcons_status status =
            threshold_find(&job->run, rival, &job->decoder, &goal, &there);
        if (status != POLARCONS_OK) {
            return status == POLARCONS_UNREACHABLE ? POLARCONS_OK : status;
        }
    }
    const double shift = near ? log_ratio / there.slope : there.quality - job->at.quality;
    const double margin = near ? hypot(log_margin / there.slope, 0.3 * shift)
                               : hypot(there.margin, log(own->high / own->bler) / there.slope);
    double db[3];
    TRY(score_quality_in_db(job, job->at.quality, &db[0]));
    TRY(score_quality_in_db(job, job->at.quality + shift, &db[1]));
    TRY(score_quality_in_db(job, job->at.quality + shift + margin, &db[2]));
    result->gain_db = db[1] - db[0];
    result->gain_margin_db = db[2] - db[1];
    return POLARCONS_OK;
}

/* A few replicas settle a wide gap; a narrow one gets the rest. */
static polarcons_status sample_rival(construction *job, const polarcons_code *rival,
                                     double own_bler, rare_run *samples, arena *memory) {
    scenario scene = construction_scenario(job, rival);
    const bool quick = job->run.options.effort == POLARCONS_QUICK;
    const uint32_t most = quick ? 4 : MAX(8, construction_replicas(job, rival->n, 12));
    if (decoder_has_list(scene.decoder)) {
        TRY(light_attach_near(&job->run, &scene, own_bler, memory));
    }
    loop_record record;
    TRY(call_resume(&job->run, samples, sizeof *samples, &record));
    while (samples->replicas == 0 ||
           (samples->replicas < most && rare_mean(samples) < exp(FAR_RIVAL) * own_bler)) {
        TRY(rare_extend(&job->run, &scene, samples->replicas == 0 ? 4 : most - 4, NULL, samples));
        TRY(call_store(&job->run, &record));
    }
    return POLARCONS_OK;
}

polarcons_status score_rival(construction *job, const polarcons_code *rival, bool fair,
                             const polarcons_bler *own, comparison *result) {
    *result = NO_COMPARISON;
    if (rival == NULL || own->bler == 0) {
        return POLARCONS_OK;
    }
    rare_run samples = {0};
    arena memory = {0};
    TRY(arena_finish(&memory, sample_rival(job, rival, own->bler, &samples, &memory)));
    result->bler = block_rate(rival, rare_mean(&samples));
    const double log_margin = hypot(rare_log_margin(&samples), log(own->high / own->bler));
    result->beaten = result->bler > own->bler * exp(log_margin);
    result->better = result->bler > 0 && result->bler < own->bler * exp(-log_margin);
    const bool has_gain = job->channel->kind != POLARCONS_TABLE && result->bler > 0 &&
                          own->bler <= 0.5 && (fair || result->better);
    return has_gain ? find_gain(job, rival, own, log_margin, result) : POLARCONS_OK;
}
