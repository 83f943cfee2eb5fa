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

/* The chance that a standard normal variable lies between `low` and `high`. It is accurate in both
 * tails. */
double normal_between(double low, double high);

/* The x with Q(x) = probability, accurate far into the tail; infinite at 0 and 1. */
double normal_tail_inverse(double probability);

/* The z that a standard normal variable falls below with probability `below`. Pass 1 - below as
 * `above`, so that both tails stay accurate. */
double normal_quantile(double below, double above);

/* The chance that more than half of `trials` independent events of probability p occur. Exactly
 * half counts with weight 1/2. */
double majority_chance(double p, uint32_t trials);

/* The 97.5 % quantile of Student's t, for at least one degree of freedom. */
double student_quantile(uint64_t degrees);

/* Clopper and Pearson's two-sided interval; [0, 1] when there are no trials. */
interval binomial_interval(uint64_t successes, uint64_t trials);

/* The first of `count` rising sums that exceeds `value`, or else the last. */
uint32_t first_above(const double *sums, uint32_t count, double value);

/* Measures how far a Poisson count lies from its expected value, as ln of the likelihood ratio. The
 * sign is negative if the count is too low. By chance alone, the result exceeds x with probability
 * below e^-x. */
double count_surprise(uint64_t count, double expected);

#endif
