/* What the stages of one construction share. */
#ifndef POLARCONS_CONSTRUCT_DESIGN_H
#define POLARCONS_CONSTRUCT_DESIGN_H

#include "construct/classical/classical.h"
#include "estimate/bank.h"
#include "estimate/threshold.h"

typedef struct {
    session run;
    polarcons_decoder decoder;
    const polarcons_channel *channel; /* where codes are judged: the caller's, or `moved` */
    polarcons_channel *moved;         /* with a target BLER, the point found so far */
    crossing at;                      /* the quality of `channel`, and the slope there */
    uint32_t unresolved_bits;
    arena memory;
} design;

static inline bool design_has_target(const design *d) {
    return d->run.options.target_bler > 0;
}

/* On such a channel all codes are alike. */
static inline bool design_hears_nothing(const design *d) {
    return channel_log_bhattacharyya(d->channel) > -1e-9;
}

static inline trial design_trial(const design *d, const polarcons_code *code) {
    return (trial){code, code->mask, &d->decoder, d->channel};
}

/* Judges codes at this quality from now on. */
polarcons_status design_move(design *d, double quality);

/* With a target: moves to where `code` reaches it, to the given precision. */
polarcons_status design_aim(design *d, const polarcons_code *code, double precision);

/* With a target: follows the slope to where a code with this BLER here would reach it. */
polarcons_status design_follow(design *d, double bler);

/* Scales a number of replicas by the effort, and by what a decode of length n costs. Even. */
uint32_t design_replicas(const design *d, uint32_t n, double normal);

/* order[n], most reliable first, by formula: for ties, and for where sampling sees nothing. */
polarcons_status design_prior_order(const design *d, const polarcons_code *frame, uint32_t *order);

/* A new code of `shape` with the method's mask. `channel` may be null for methods without one. */
polarcons_status design_classical(const design *d, const polarcons_shape *shape,
                                  polarcons_method method, const polarcons_channel *channel,
                                  polarcons_code **code);

#endif
