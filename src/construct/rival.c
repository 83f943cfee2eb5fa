#include "construct/rival.h"

#include "construct/score.h"
#include "estimate/light/light.h"
#include "estimate/segments.h"
#include "estimate/subset/interval.h"

#include <math.h>

/* In ln BLER. Our own slope may be half as steep again as the rival's, so it gives the gain only
 * over a close one. Up to a far one the rival's own slope does, and up to a remote one its curve is
 * straight enough for a chord. */
static const double CLOSE_RIVAL = 0.4;
static const double FAR_RIVAL = 0.8;
static const double REMOTE_RIVAL = 3;
/* The relative error of a step along a slope that was measured elsewhere, and along a chord. */
static const double STEP_ERROR = 0.3;
static const double CHORD_ERROR = 0.15;
static const double REMOTE_PRECISION = 0.3;
enum { FIRST_REPLICAS = 4, NEAR_REPLICAS = 12, CHORD_REPLICAS = 12 };

typedef struct {
    construction *job;
    const polarcons_code *code;
    const polarcons_bler *own;
    double log_ratio;  /* of its BLER to ours */
    double log_margin; /* the half-width of that */
} rival;

/* How much higher a quality the rival needs for our BLER; NaN if there is none. */
typedef struct {
    double shift, margin;
} gap;

static double own_log_margin(const rival *r) {
    return log(r->own->high / r->own->bler);
}

static double log_ratio_of(const rival *r, const rare_run *samples) {
    return log(block_rate(r->code, rare_mean(samples)) / r->own->bler);
}

static double log_margin_of(const rival *r, const rare_run *samples) {
    return hypot(rare_log_margin(samples), own_log_margin(r));
}

/* A few replicas settle a wide gap; a narrow one gets more. */
static uint32_t replicas_wanted(const rival *r, const rare_run *samples) {
    if (samples->replicas == 0 || r->job->run.options.effort == POLARCONS_QUICK) {
        return FIRST_REPLICAS;
    }
    const double log_ratio = log_ratio_of(r, samples);
    if (log_ratio >= fmax(FAR_RIVAL, log_margin_of(r, samples))) {
        return FIRST_REPLICAS;
    }
    const bool close = samples->replicas > FIRST_REPLICAS && log_ratio < CLOSE_RIVAL;
    return MAX(8, construction_replicas(r->job, close ? r->code->n : 256, NEAR_REPLICAS));
}

static polarcons_status scenario_of(const rival *r, const polarcons_channel *channel,
                                    scenario *scene, arena *memory) {
    *scene = construction_scenario(r->job, r->code);
    scene->channel = channel;
    return decoder_has_list(scene->decoder)
               ? light_attach_near(&r->job->run, scene, r->own->bler, memory)
               : POLARCONS_OK;
}

static polarcons_status sample_at_our_point(const rival *r, rare_run *samples, arena *memory) {
    call_state *run = &r->job->run;
    scenario scene;
    TRY(scenario_of(r, r->job->channel, &scene, memory));
    loop_record record;
    TRY(call_resume(run, samples, sizeof *samples, &record));
    for (uint32_t wanted; (wanted = replicas_wanted(r, samples)) > samples->replicas;) {
        TRY(rare_extend(run, &scene, wanted - (uint32_t)samples->replicas, NULL, samples));
        TRY(call_store(run, &record));
    }
    return POLARCONS_OK;
}

static polarcons_status sample_for_chord(const rival *r, const polarcons_channel *channel,
                                         rare_run *samples, arena *memory) {
    scenario scene;
    TRY(scenario_of(r, channel, &scene, memory));
    return rare_extend(&r->job->run, &scene, CHORD_REPLICAS, NULL, samples);
}

/* Samples where our slope puts the crossing, and follows the chord from our point. Leaves the gap
 * alone if that was a poor guess. */
static polarcons_status gap_by_chord(const rival *r, gap *found) {
    const construction *job = r->job;
    const polarcons_channel_kind kind = job->channel->kind;
    const double quality = quality_clamp(kind, job->at.quality + r->log_ratio / job->at.slope);
    polarcons_channel *channel = NULL;
    TRY(polarcons_channel_create(kind, quality_to_point(kind, quality), &channel));
    rare_run samples = {0};
    arena memory = {0};
    const polarcons_status status = sample_for_chord(r, channel, &samples, &memory);
    polarcons_channel_destroy(channel);
    TRY(arena_finish(&memory, status));
    const double excess = log_ratio_of(r, &samples);
    if (fabs(excess) < fabs(r->log_ratio) / 2 && quality != job->at.quality) {
        const double slope = (r->log_ratio - excess) / (quality - job->at.quality);
        /* The crossing is a weighted mean of the chord's two ends, and so is its error. */
        const double weight = r->log_ratio / (r->log_ratio - excess);
        const double log_margin =
            hypot(weight * log_margin_of(r, &samples), (weight - 1) * r->log_margin);
        *found = (gap){r->log_ratio / slope, hypot(log_margin, CHORD_ERROR * excess) / slope};
    }
    return POLARCONS_OK;
}

static polarcons_status gap_by_search(const rival *r, gap *found) {
    construction *job = r->job;
    const bool near = fabs(r->log_ratio) < FAR_RIVAL;
    crossing there = job->at;
    there.quality += r->log_ratio / there.slope;
    if (fabs(r->log_ratio) > CLOSE_RIVAL || !construction_has_target(job)) {
        const bool rough = near || job->run.options.effort == POLARCONS_QUICK;
        const threshold_goal goal = {job->channel->kind, r->own->bler,
                                     rough ? COARSE_PRECISION : REMOTE_PRECISION, false};
        const polarcons_status status =
            threshold_find(&job->run, r->code, &job->decoder, &goal, &there);
        if (status != POLARCONS_OK) {
            return status == POLARCONS_UNREACHABLE ? POLARCONS_OK : status;
        }
    }
    if (near) {
        found->shift = r->log_ratio / there.slope;
        found->margin = hypot(r->log_margin / there.slope, STEP_ERROR * found->shift);
    } else {
        found->shift = there.quality - job->at.quality;
        found->margin = hypot(there.margin, own_log_margin(r) / there.slope);
    }
    return POLARCONS_OK;
}

static polarcons_status find_gain(const rival *r, comparison *result) {
    const construction *job = r->job;
    gap found = {NAN, NAN};
    /* Only a target leaves a slope to guess with. */
    if (construction_has_target(job) && job->run.options.effort != POLARCONS_QUICK &&
        fabs(r->log_ratio) >= FAR_RIVAL && fabs(r->log_ratio) < REMOTE_RIVAL) {
        TRY(gap_by_chord(r, &found));
    }
    TRY(isnan(found.shift) ? gap_by_search(r, &found) : POLARCONS_OK);
    if (isnan(found.shift)) {
        return POLARCONS_OK;
    }
    double db[3];
    TRY(score_quality_in_db(job, job->at.quality, &db[0]));
    TRY(score_quality_in_db(job, job->at.quality + found.shift, &db[1]));
    TRY(score_quality_in_db(job, job->at.quality + found.shift + found.margin, &db[2]));
    result->gain_db = db[1] - db[0];
    result->gain_margin_db = db[2] - db[1];
    return POLARCONS_OK;
}

polarcons_status rival_score(construction *job, const polarcons_code *code, bool fair,
                             const polarcons_bler *own, comparison *result) {
    *result = NO_COMPARISON;
    if (code == NULL || own->bler == 0) {
        return POLARCONS_OK;
    }
    rival r = {.job = job, .code = code, .own = own};
    rare_run samples = {0};
    arena memory = {0};
    TRY(arena_finish(&memory, sample_at_our_point(&r, &samples, &memory)));
    r.log_ratio = log_ratio_of(&r, &samples);
    r.log_margin = log_margin_of(&r, &samples);
    result->bler = block_rate(code, rare_mean(&samples));
    result->beaten = result->bler > own->bler * exp(r.log_margin);
    result->better = result->bler > 0 && result->bler < own->bler * exp(-r.log_margin);
    const bool has_gain = job->channel->kind != POLARCONS_TABLE && result->bler > 0 &&
                          own->bler <= 0.5 && (fair || result->better);
    return has_gain ? find_gain(&r, result) : POLARCONS_OK;
}
