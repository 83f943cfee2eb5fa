/* What all methods of construction share. */
#ifndef POLARCONS_CONSTRUCT_CONSTRUCTION_H
#define POLARCONS_CONSTRUCT_CONSTRUCTION_H

#include "construct/classical/classical.h"
#include "estimate/rare/bank.h"
#include "estimate/threshold.h"

#include <math.h>

/* ---- construction.c ---- */

typedef struct {
    call_state run;
    decoder_setup decoder;
    const polarcons_channel *channel; /* where codes are judged: the caller's, or `moved` */
    polarcons_channel *moved;         /* with a target BLER, the point found so far */
    polarcons_channel modulated;      /* the caller's under the shape's modulation */
    crossing at;                      /* the quality of `channel`, and the slope there */
    bit_sequence sequence;            /* the caller's only if the method is 5G */
    node_budget nodes;
    uint32_t unresolved_bits;
    arena memory;
} construction;

static inline bool construction_has_target(const construction *job) {
    return job->run.options.target_bler > 0;
}

/* Whether the search learns no more of a frame than that it fails. */
static inline bool construction_is_blind(const construction *job) {
    return !job->decoder.type->has_margin;
}

static inline bool construction_allows(const construction *job, const polarcons_code *code) {
    return mask_keeps_budget(code, code->coding.mask, &job->nodes);
}

/* On such a channel all codes are alike. */
static inline bool construction_hears_nothing(const construction *job) {
    return job->channel->log_z > -1e-9;
}

static inline scenario construction_scenario(const construction *job, const polarcons_code *code,
                                             estimate_use use) {
    return (scenario){code, code->coding.mask, &job->decoder, job->channel, NULL, use};
}

/* Judges codes at this quality from now on. */
polarcons_status construction_move(construction *job, double quality);

/* Where the code reaches this BLER. `found` holds a starting point on entry. */
polarcons_status construction_threshold(construction *job, const polarcons_code *code,
                                        estimate_use use, threshold_goal goal, crossing *found);

/* The target, on the construction's link. */
static inline threshold_goal construction_goal(const construction *job, double precision) {
    return (threshold_goal){
        .link = job->channel->type, .bler = job->run.options.target_bler, .precision = precision};
}

/* With a target: moves to about where `code` reaches it. */
polarcons_status construction_aim(construction *job, const polarcons_code *code);

/* With a target: follows the slope to where a code with this BLER here would reach it. */
polarcons_status construction_follow(construction *job, double bler);

/* The same for a code that has this BLER. If that is `far` from the target, it searches anew. */
polarcons_status construction_follow_code(construction *job, const polarcons_code *code,
                                          double bler, bool *far);

/* A new channel that is better than the construction's by about `offset` dB. */
polarcons_status construction_offset_channel(const construction *job, double offset,
                                             polarcons_channel **channel);

/* A new channel on which the best code of this shape would have about this BLER. */
polarcons_status construction_harsh_channel(const construction *job, const polarcons_shape *shape,
                                            double bler, polarcons_channel **channel);

/* order[n], most reliable first, by formula: for ties, and for where sampling sees nothing. */
polarcons_status construction_prior_order(const construction *job, const polarcons_code *frame,
                                          uint32_t *order);

/* A new code of `shape` with the method's mask. `channel` may be null for methods without one. */
polarcons_status construction_classical(const construction *job, const polarcons_shape *shape,
                                        polarcons_method method, const polarcons_channel *channel,
                                        polarcons_code **code);

/* ---- budget.c ---- */

/* The work, as a multiple of that at normal effort. */
double budget_effort(const construction *job);

/* The replicas for a step that gets `usual` ones at N = 256 with L = 4. Even. */
uint32_t budget_replicas(const construction *job, uint32_t n, double usual);

/* The same for work that need not grow with the length. */
static inline uint32_t budget_count(const construction *job, double usual) {
    return budget_replicas(job, 256, usual);
}

/* How often a search whose result owes much to luck is run. */
enum { MOST_ATTEMPTS = 4 };
uint32_t budget_attempts(const construction *job, uint32_t n);

/* ---- rival.c ---- */

typedef struct {
    double bler;
    double gain_db, gain_margin_db; /* ours over the rival; NaN where there is no such thing */
    bool beaten, better;            /* the rival, by more than the sampling error */
} comparison;

#define NO_COMPARISON ((comparison){NAN, NAN, NAN, false, false})

/* `own` is our code's estimate at the construction's channel. A null `code` gives NaNs, and one
 * that is not `fair` gets a gain only if it wins. */
polarcons_status rival_score(construction *job, const polarcons_code *code, bool fair,
                             const polarcons_bler *own, comparison *result);

/* ---- score.c ---- */

/* A quality on the scale of gains; see polarcons_report. */
polarcons_status score_quality_in_db(const construction *job, double quality, double *db);

/* The BLER at the construction's channel, which with a target first moves to where the code reaches
 * it. `estimate` may be null. */
polarcons_status score_code(construction *job, const polarcons_code *code, polarcons_report *report,
                            polarcons_bler *estimate);

#endif
