#include "estimate/count/cross_check.h"

#include "estimate/estimate.h"
#include "support/statistics.h"

#include <math.h>

/* Thresholds on count_surprise, a log-likelihood ratio. From SUSPICIOUS on, a check counts more
 * frames. From REFUTING on, the sampled BLER is rejected. From TELLING on, in either direction, a
 * point's BLER is taken to lie above or below the target. */
static const double SUSPICIOUS = 2;
static const double REFUTING = 7;
static const double TELLING = 4;

/* A suspicious check grows to at most this multiple of its usual size. */
enum { MOST_GROWTH = 8 };

polarcons_status cross_check(call_state *run, const scenario *scene, count_order order,
                             uint64_t sampled, double high, tally *total, bool *refuted) {
    const uint64_t limit = order.max_frames;
    const uint64_t usual = MAX(LEAST_CHECKED_FRAMES, (sampled + 1) / 2);
    double surprise = SUSPICIOUS;
    order.errors = UINT64_MAX;
    order.wants = WANT_OUTCOMES;
    for (uint64_t growth = 1;
         growth <= MOST_GROWTH && surprise >= SUSPICIOUS && surprise < REFUTING; growth *= 2) {
        order.max_frames = MIN(limit, growth * usual);
        TRY(count_frames(run, scene, &order, total, NULL));
        surprise = count_surprise(total->errors, high * (double)total->frames);
    }
    *refuted = surprise >= REFUTING;
    return POLARCONS_OK;
}

typedef enum { ABOVE_TARGET, NEAR_TARGET, BELOW_TARGET } side;

typedef struct {
    call_state *run;
    const scenario *scene;
    const threshold_goal *goal;
    uint64_t most_frames; /* of one reading */
    /* The qualities at which the BLER is known to lie above the target and below it. */
    double worse, better;
} bracket;

/* Doubles the frames counted until it is clear whether the BLER lies above or below the target, or
 * the frames run out. */
static polarcons_status count_side(const bracket *b, const scenario *scene, side *found) {
    call_state *run = b->run;
    const uint64_t limit =
        MIN(b->most_frames, run->threshold_limit - MIN(run->threshold_limit, run->used.decodes));
    count_order order = {.stream = call_stream(run), .errors = UINT64_MAX};
    tally total = {0};
    for (*found = NEAR_TARGET; *found == NEAR_TARGET && total.frames < limit;) {
        order.max_frames = MIN(limit, 2 * total.frames + 4096);
        TRY(count_frames(run, scene, &order, &total, NULL));
        const double surprise = count_surprise(total.errors, b->goal->bler * (double)total.frames);
        if (fabs(surprise) >= TELLING) {
            *found = surprise > 0 ? ABOVE_TARGET : BELOW_TARGET;
        }
    }
    const bool is_too_short = b->goal->bler * (double)total.frames < 2 * TELLING;
    return *found == NEAR_TARGET && is_too_short ? POLARCONS_UNCOUNTABLE : POLARCONS_OK;
}

/* Moves an end of the bracket to this quality, unless its BLER is near the target. */
static polarcons_status try_quality(bracket *b, double quality, side *found) {
    polarcons_channel *channel = NULL;
    TRY(link_at(b->goal->link, quality, &channel));
    scenario scene = *b->scene;
    scene.channel = channel;
    const polarcons_status status = count_side(b, &scene, found);
    polarcons_channel_destroy(channel);
    b->worse = *found == ABOVE_TARGET ? fmax(b->worse, quality) : b->worse;
    b->better = *found == BELOW_TARGET ? fmin(b->better, quality) : b->better;
    return status;
}

/* Walks from `quality` in doubling steps until `end`, one end of the bracket, is known. */
static polarcons_status find_end(bracket *b, const double *end, double quality, double step) {
    while (!isfinite(*end)) {
        const double next = link_clamp_quality(b->goal->link, quality + step);
        side found = NEAR_TARGET;
        if (next == quality) {
            return POLARCONS_UNREACHABLE;
        }
        TRY(try_quality(b, next, &found));
        quality = next;
        step *= 2;
    }
    return POLARCONS_OK;
}

/* Narrows the bracket by bisection. If the BLER in the middle is too near the target to tell its
 * side, the two quarter points are tried. */
static polarcons_status narrow(bracket *b, double tolerance) {
    for (double width = INFINITY;
         b->better - b->worse < 0.9 * width && b->better - b->worse > 2 * tolerance;) {
        const double middle = (b->worse + b->better) / 2;
        side found = NEAR_TARGET;
        width = b->better - b->worse;
        TRY(try_quality(b, middle, &found));
        if (found == NEAR_TARGET) {
            TRY(try_quality(b, middle - width / 4, &found));
            TRY(try_quality(b, middle + width / 4, &found));
        }
    }
    return POLARCONS_OK;
}

polarcons_status threshold_count(call_state *run, const scenario *scene, const threshold_goal *goal,
                                 uint64_t affordable, crossing *found) {
    const double wanted = (double)errors_for_precision(fmin(2 * goal->precision, 0.4)) / goal->bler;
    bracket b = {run, scene, goal, (uint64_t)fmin(wanted, (double)affordable), -INFINITY, INFINITY};
    side at_start = NEAR_TARGET;
    TRY(try_quality(&b, found->quality, &at_start));
    TRY(find_end(&b, &b.better, found->quality, 1 / found->slope));
    TRY(find_end(&b, &b.worse, found->quality, -1 / found->slope));
    TRY(narrow(&b, goal->precision / found->slope));
    found->quality = (b.worse + b.better) / 2;
    found->half_width = fabs(b.better - b.worse) / 2;
    found->stop = POLARCONS_REACHED;
    return POLARCONS_OK;
}
