/* Distributions and 95 % intervals. */
#ifndef POLARCONS_SUPPORT_STATISTICS_H
#define POLARCONS_SUPPORT_STATISTICS_H

#include <stdint.h>

typedef struct {
    double low, high;
} interval;

/* Q(x): the chance that a standard normal variable exceeds x. */
double normal_tail(double x);

/* ln Q(x) for x >= 0, also where Q underflows. */
double log_normal_tail(double x);

/* The chance that it lies between the two, accurate in both tails. */
double normal_between(double low, double high);

/* The x with Q(x) = probability, accurate far into the tail; infinite at 0 and 1. */
double normal_tail_inverse(double probability);

/* The z below which it falls with probability `below` = 1 - `above`. */
double normal_quantile(double below, double above);

/* The chance of over half of `trials` events, with exactly half counted at half. */
double majority_chance(double p, uint32_t trials);

/* The 97.5 % quantile of Student's t, for at least one degree of freedom. */
double student_quantile(uint64_t degrees);

/* Clopper and Pearson's two-sided interval; [0, 1] when there are no trials. */
interval binomial_interval(uint64_t successes, uint64_t trials);

/* The first of `count` rising sums that exceeds `value`, or else the last. */
uint32_t first_above(const double *sums, uint32_t count, double value);

/* How strongly a count of rare events speaks against their expected number: ln of the likelihood
 * ratio, which is negative if there were too few. Chance alone reaches x less often than e^-x. */
double count_surprise(uint64_t count, double expected);

#endif
