/* How well scores follow the order that holds on every channel: a bit gets better when a binary
 * digit of its index is set, or when a 1 moves to a higher place. */
#ifndef POLARCONS_FORMAT_FORMS_PARTIAL_ORDER_H
#define POLARCONS_FORMAT_FORMS_PARTIAL_ORDER_H

#include <stdbool.h>
#include <stdint.h>

/* Single steps that raise the score, and that lower it. Ties are neither. */
typedef struct {
    uint64_t kept, broken;
} step_count;

/* Bit reversal leaves `set` as it is. */
typedef struct {
    step_count set, moved;
} order_steps;

/* Only steps that set the digit `from` or a higher one count. */
order_steps steps_of(const double *scores, uint32_t length, uint32_t from);

static inline uint64_t steps_broken(order_steps steps) {
    return steps.set.broken + steps.moved.broken;
}

void scores_reverse_bits(double *scores, uint32_t length);

/* The bits that a rate matching drops are frozen however good they are, and so break steps. This
 * gives the steps without the bits that may have been dropped, under the rate matching that leaves
 * the fewest broken. `scratch` has room for twice the scores. */
order_steps steps_after_matching(const double *scores, uint32_t length, double *scratch);

#endif
