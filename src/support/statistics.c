#include "support/statistics.h"

#include <math.h>
#include <stdbool.h>

#define TAIL 0.025
#define NORMAL_QUANTILE 1.959963984540054 /* Q of this is TAIL */
#define LOG_SQRT_2PI 0.9189385332046727

enum {
    BISECTIONS = 56,
    MAX_EXACT_DEGREES = 200, /* beyond these two, expansions are good to about 1e-9 */
    MAX_EXACT_COUNT = 10000
};

double normal_tail(double x) {
    return erfc(x * M_SQRT1_2) / 2;
}

double normal_between(double low, double high) {
    return high < 0 ? normal_tail(-high) - normal_tail(-low) : normal_tail(low) - normal_tail(high);
}

/* ln of Mills' ratio, Q(x) over the normal density. Its series takes over before Q underflows. */
static double log_mills_ratio(double x) {
    if (x < 30) {
        return log(normal_tail(x)) + x * x / 2 + LOG_SQRT_2PI;
    }
    const double s = 1 / (x * x);
    return log((1 - s * (1 - 3 * s * (1 - 5 * s * (1 - 7 * s * (1 - 9 * s))))) / x);
}

double log_normal_tail(double x) {
    return log_mills_ratio(x) - x * x / 2 - LOG_SQRT_2PI;
}

double normal_tail_inverse(double probability) {
    const double sign = probability > 0.5 ? -1 : 1;
    const double tail = probability > 0.5 ? 1 - probability : probability;
    if (tail <= 0) {
        return sign * HUGE_VAL;
    }
    if (tail == 0.5) {
        return 0;
    }
    /* Newton's method on the concave ln Q, from the bound Q(x) <= exp(-x^2 / 2) / 2. */
    const double log_tail = log(tail);
    double x = sqrt(-2 * log(2 * tail));
    double step = 1;
    while (fabs(step) > 1e-9) {
        const double log_ratio = log_mills_ratio(x);
        step = (log_ratio - x * x / 2 - LOG_SQRT_2PI - log_tail) * exp(log_ratio);
        x += step;
    }
    return sign * x;
}

/* P(|t| < sqrt(degrees) tan(angle)), which is a finite sum of powers of the cosine. */
static double student_central_mass(double angle, uint64_t degrees) {
    const bool odd = degrees % 2 == 1;
    const double cosine = cos(angle);
    double term = odd ? cosine : 1;
    double sum = 0;
    for (uint64_t power = degrees % 2; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= cosine * cosine * (double)(power + 1) / (double)(power + 2);
    }
    return odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double student_quantile(uint64_t degrees) {
    if (degrees > MAX_EXACT_DEGREES) {
        /* Fisher's expansion in 1 / degrees. */
        const double z = NORMAL_QUANTILE;
        const double s = z * z;
        const double first = (s + 1) / 4;
        const double second = ((5 * s + 16) * s + 3) / 96;
        const double third = (((3 * s + 19) * s + 17) * s - 15) / 384;
        const double v = (double)degrees;
        return z * (1 + (first + (second + third / v) / v) / v);
    }
    double low = 0;
    double high = M_PI_2;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(student_central_mass(middle, degrees) < 1 - 2 * TAIL ? &low : &high) = middle;
    }
    return sqrt((double)degrees) * tan(low);
}

/* ln n! less Stirling's formula, for a whole n >= 1. */
static double stirling_error(double n) {
    if (n >= 20) {
        const double s = 1 / (n * n);
        return (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s / 1680))) / n;
    }
    double factorial = 1;
    for (int i = 2; i <= (int)n; i++) {
        factorial *= i;
    }
    return log(factorial) - (n + 0.5) * log(n) + n - LOG_SQRT_2PI;
}

/* P(X = k) for 0 < k < n, arranged so that no two terms of the size of n cancel. */
static double binomial_mass(double k, double n, double p) {
    const double share = k / n;
    const double exponent = k * log(p / share) + (n - k) * (log1p(-p) - log1p(-share));
    const double correction = stirling_error(n) - stirling_error(k) - stirling_error(n - k);
    return exp(exponent + correction - LOG_SQRT_2PI) / sqrt(k * (1 - share));
}

/* The chance of k or of any count further from the mean on that side. Its terms only fall. */
static double binomial_tail(double k, double n, double p) {
    const bool upward = k > n * p;
    const double odds = p / (1 - p);
    double term = binomial_mass(k, n, p);
    double sum = 0;
    while (term > sum * 1e-17) {
        sum += term;
        term *= upward ? odds * (n - k) / (k + 1) : k / (odds * (n - k + 1));
        k += upward ? 1 : -1;
    }
    return sum;
}

/* The p between k / n and `outside` at which that tail is TAIL. */
static double binomial_limit(double k, double n, double outside) {
    double inside = k / n;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (inside + outside) / 2;
        *(binomial_tail(k, n, middle) > TAIL ? &inside : &outside) = middle;
    }
    return outside;
}

/* The quantile of Beta(a, b) at normal deviate z, for large a and b. Its logit is a difference of
 * two log-gamma variables, whose cumulants are polygamma values; Cornish and Fisher do the rest. */
static double beta_quantile(double a, double b, double z) {
    const double u = 1 / (a - 0.5);
    const double v = 1 / (b - 0.5);
    const double mean = log(v / u) + (u * u - v * v) / 24;
    const double variance = u + v;
    const double skew = (v - u) / sqrt(variance);
    const double excess = 2 * (u * u - u * v + v * v) / variance;
    const double deviate = z + skew * (z * z - 1) / 6 + excess * z * (z * z - 3) / 24 -
                           skew * skew * z * (2 * z * z - 5) / 36;
    return 1 / (1 + exp(-mean - sqrt(variance) * deviate));
}

/* The interval for k successes in n trials, where k is at most n / 2. */
static interval minority_interval(double k, double n) {
    if (k == 0) {
        return (interval){0, -expm1(log(TAIL) / n)};
    }
    if (k > MAX_EXACT_COUNT) {
        return (interval){beta_quantile(k, n - k + 1, -NORMAL_QUANTILE),
                          beta_quantile(k + 1, n - k, NORMAL_QUANTILE)};
    }
    return (interval){binomial_limit(k, n, 0),
                      binomial_limit(k, n, fmin(1, (k + 3 * sqrt(k) + 4) / n))};
}

interval binomial_interval(uint64_t successes, uint64_t trials) {
    if (trials == 0 || successes > trials) {
        return (interval){0, 1};
    }
    if (successes <= trials / 2) {
        return minority_interval((double)successes, (double)trials);
    }
    const interval failures = minority_interval((double)(trials - successes), (double)trials);
    return (interval){1 - failures.high, 1 - failures.low};
}

uint32_t first_above(const double *sums, uint32_t count, double value) {
    uint32_t low = 0;
    for (uint32_t high = count - 1; low < high;) {
        const uint32_t middle = (low + high) / 2;
        if (sums[middle] > value) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

double normal_quantile(double below, double above) {
    return below < above ? -normal_tail_inverse(below) : normal_tail_inverse(above);
}

double majority_chance(double p, uint32_t trials) {
    double log_ways = 0;
    double sum = 0;
    for (uint32_t misses = 0; p > 0 && 2 * misses <= trials; misses++) {
        const double term = exp(log_ways + (trials - misses) * log(p) + misses * log1p(-p));
        sum += 2 * misses == trials ? term / 2 : term;
        log_ways += log((double)(trials - misses) / (misses + 1));
    }
    return sum;
}

double count_surprise(uint64_t count, double expected) {
    const double seen = (double)count;
    const double size = (count > 0 ? seen * log(seen / expected) : 0) - seen + expected;
    return seen > expected ? size : -size;
}
