/* Measures how well scores follow the partial order of polar codes, which holds on every channel. A
 * bit becomes more reliable when a binary digit of its index is set, or when a 1 moves to a higher
 * place. */
#include "format/forms/forms.h"

#include "code/coding.h"

#include <math.h>
#include <string.h>

static void count_step(step_count *count, double before, double after) {
    count->kept += after > before;
    count->broken += after < before;
}

order_steps steps_of(const double *scores, uint32_t length, uint32_t from) {
    order_steps steps = {{0, 0}, {0, 0}};
    for (uint32_t digit = from; digit < length; digit *= 2) {
        for (uint32_t i = 0; i < length; i = ((i | digit) + 1) & ~digit) {
            count_step(&steps.set, scores[i], scores[i + digit]);
            if (i & digit / 2) {
                count_step(&steps.moved, scores[i], scores[i + digit / 2]);
            }
        }
    }
    return steps;
}

void scores_reverse_bits(double *scores, uint32_t length) {
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t partner = reverse_digits(i, length);
        if (partner > i) {
            const double own = scores[i];
            scores[i] = scores[partner];
            scores[partner] = own;
        }
    }
}

/* Sets to NaN the scores of the bits that `match` may have dropped. In the rate matching's order of
 * bits, they are the longest head (or tail) whose scores are the lowest of all. */
static void leave_out_dropped(polarcons_rate_match match, bool from_tail, uint32_t length,
                              double *scores) {
    /* Only 5G's shortest mother code may lose half of its bits. */
    const uint32_t most = match == POLARCONS_MATCH_5G && length == 32 ? length - 2 : length / 2 - 1;
    double *rest = scores + length; /* the least score from each place on */
    for (uint32_t place = length; place-- > 0;) {
        const double score =
            scores[line_position(match, length, from_tail ? length - 1 - place : place)];
        rest[place] = place + 1 < length ? fmin(score, rest[place + 1]) : score;
    }
    uint32_t dropped = 0;
    double highest = -INFINITY;
    for (uint32_t place = 0; place < most; place++) {
        highest = fmax(
            highest, scores[line_position(match, length, from_tail ? length - 1 - place : place)]);
        dropped = highest < rest[place + 1] || highest == rest[0] ? place + 1 : dropped;
    }
    for (uint32_t place = 0; place < dropped; place++) {
        scores[line_position(match, length, from_tail ? length - 1 - place : place)] = NAN;
    }
}

order_steps steps_after_matching(const double *scores, uint32_t length, double *scratch) {
    static const polarcons_rate_match matches[] = {
        POLARCONS_MATCH_SHORTEN, POLARCONS_MATCH_SHORTEN_REVERSED, POLARCONS_MATCH_5G,
        POLARCONS_MATCH_PUNCTURE_REVERSED};
    order_steps fewest = steps_of(scores, length, 1);
    for (size_t i = 0; i < sizeof matches / sizeof *matches && steps_broken(fewest) > 0; i++) {
        memcpy(scratch, scores, sizeof *scores * length);
        leave_out_dropped(matches[i], matches[i] != POLARCONS_MATCH_PUNCTURE_REVERSED, length,
                          scratch);
        const order_steps steps = steps_of(scratch, length, 1);
        fewest = steps_broken(steps) < steps_broken(fewest) ? steps : fewest;
    }
    return fewest;
}
