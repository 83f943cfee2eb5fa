/* Successive halving: every round samples those still in, and drops the worse half. */
#include "construct/search/race.h"

#include "estimate/rare_interval.h"

#include <math.h>

/* The standard error of ln BLER after a pilot run, and at least after one replica. */
static const double PILOT_ERROR = 0.4;
static const double REPLICA_ERROR = 0.22;

double standing_bler(const standing *s) {
    return rare_mean(&s->samples) > 0 ? rare_mean(&s->samples) : rare_rough(&s->samples);
}

static double log_error(const standing *s) {
    const double replicas = (double)s->samples.replicas;
    return replicas == 0 ? PILOT_ERROR
                         : fmax(REPLICA_ERROR / sqrt(replicas), rare_relative_error(&s->samples));
}

/* Lower is better. */
static double rating(const field *f, uint32_t i) {
    const standing *s = &f->standings[i];
    return log(standing_bler(s) + 1e-30) + (f->entrants[i].contiguous ? 0 : 2.5 * log_error(s));
}

static uint32_t leader(const field *f) {
    uint32_t best = UINT32_MAX;
    for (uint32_t i = 0; i < f->count; i++) {
        if (!f->standings[i].out && (best == UINT32_MAX || rating(f, i) < rating(f, best))) {
            best = i;
        }
    }
    return best;
}

static uint32_t still_in(const field *f) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < f->count; i++) {
        count += !f->standings[i].out;
    }
    return count;
}

/* Drops those clearly behind the leader, and then the worst until at most `keep` remain. */
static void eliminate(field *f, uint32_t keep) {
    const uint32_t best = leader(f);
    const bool floored = standing_bler(&f->standings[best]) == 0;
    for (uint32_t i = 0; i < f->count; i++) {
        const double error = hypot(log_error(&f->standings[i]), log_error(&f->standings[best]));
        f->standings[i].out |=
            i != best && (floored || rating(f, i) - rating(f, best) > 2.5 * error);
    }
    while (still_in(f) > keep) {
        uint32_t worst = best;
        for (uint32_t i = 0; i < f->count; i++) {
            worst =
                !f->standings[i].out && i != best && rating(f, i) >= rating(f, worst) ? i : worst;
        }
        f->standings[worst].out = true;
    }
}

static polarcons_status run_pilots(design *d, field *f) {
    loop_record record;
    TRY(session_resume(&d->run, f->standings, sizeof(standing) * f->count, &record));
    for (uint32_t i = 0; i < f->count; i++) {
        rare_run *samples = &f->standings[i].samples;
        if (!f->standings[i].out && !rare_is_prepared(samples)) {
            const trial t = design_trial(d, f->entrants[i].code);
            TRY(rare_prepare(&d->run, &t, UINT64_MAX, 1, samples));
            TRY(session_store(&d->run, &record));
        }
    }
    return POLARCONS_OK;
}

/* Brings everyone still in up to `replicas`. */
static polarcons_status run_round(design *d, field *f, uint64_t replicas) {
    loop_record record;
    TRY(session_resume(&d->run, f->standings, sizeof(standing) * f->count, &record));
    for (uint32_t i = 0; i < f->count; i++) {
        rare_run *samples = &f->standings[i].samples;
        if (!f->standings[i].out && samples->replicas < replicas) {
            const trial t = design_trial(d, f->entrants[i].code);
            TRY(rare_extend(&d->run, &t, (uint32_t)(replicas - samples->replicas), NULL, samples));
            TRY(session_store(&d->run, &record));
        }
    }
    return POLARCONS_OK;
}

polarcons_status field_race(design *d, field *f, uint32_t replicas, uint32_t *winner) {
    if (still_in(f) == 0) {
        return POLARCONS_BAD_DIMENSION;
    }
    TRY(run_pilots(d, f));
    eliminate(f, MAX(2, replicas / 4));
    uint64_t each = 0;
    for (uint32_t left = replicas, entrants; (entrants = still_in(f)) > 1;) {
        const uint32_t more = 2 * MAX(1, left / ceil_log2(entrants) / entrants / 2);
        left -= MIN(left, more * entrants);
        each += more;
        TRY(run_round(d, f, each));
        eliminate(f, (entrants + 1) / 2);
    }
    *winner = leader(f);
    return POLARCONS_OK;
}
