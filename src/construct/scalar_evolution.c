/* The two methods that keep one number for each channel: Bhattacharyya's bound and the Gaussian
 * approximation. Both keep the logarithm of a quantity that adds at a variable node, so neither a
 * very good channel nor a very bad one leaves the range of a double. */
#include "channel/channel.h"
#include "construct/evolution.h"
#include "construct/scores.h"

#include <math.h>

/* From ln(-ln z) to ln(-ln(1 - z)), and back. */
static double complement(double t) {
    enum { BEYOND_ROUNDING = 37 };
    if (t < -BEYOND_ROUNDING) {
        return log(-t);
    }
    const double a = exp(t);
    if (a > BEYOND_ROUNDING) {
        return -a;
    }
    return log(a < M_LN2 ? -log(-expm1(-a)) : -log1p(-exp(-a)));
}

/* 1 - z = (1 - z_a)(1 - z_b), with each z given as ln(-ln z). */
static double erasure_check(double a, double b) {
    const double first = complement(a);
    return complement(log_add(first, a == b ? first : complement(b)));
}

static void add_logs(void *context, const void *a, const void *b, bool last, void *out) {
    (void)context;
    (void)last;
    *(double *)out = log_add(*(const double *)a, *(const double *)b);
}

static double own_value(const void *summary) {
    return *(const double *)summary;
}

static polarcons_status evolve_scalar(const polarcons_code *frame, double sent,
                                      evolution_step check, void *context, double *score) {
    const double erased = -HUGE_VAL;
    const double known = HUGE_VAL;
    const evolution method = {.size = sizeof sent,
                              .sent = &sent,
                              .erased = &erased,
                              .known = &known,
                              .check = check,
                              .variable = add_logs,
                              .score = own_value,
                              .context = context};
    return evolve(frame, &method, score);
}

static void bhattacharyya_check(void *context, const void *a, const void *b, bool last, void *out) {
    (void)context;
    (void)last;
    *(double *)out = erasure_check(*(const double *)a, *(const double *)b);
}

polarcons_status bhattacharyya_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                      double *score) {
    /* A perfect or a useless channel would tie every bit: take the order of one close to it. */
    const double reach = POLARCONS_MAX_ESN0 / 10 * M_LN10;
    const double sent = fmax(-reach, fmin(log(fabs(channel_log_bhattacharyya(channel))), reach));
    return evolve_scalar(frame, sent, bhattacharyya_check, NULL, score);
}

/* For an LLR of mean m and variance 2m, phi(m) = 1 - E tanh(LLR / 2) takes the place of z at a
 * check node. The ratio -ln(phi) / m falls smoothly from 1/2 to 1/4, and has reached these limits
 * to within rounding at the ends of this table of its logarithm against ln m. */
enum { PHI_REACH = 40, PHI_DENSITY = 8, PHI_NODES = 2 * PHI_REACH * PHI_DENSITY + 1 };

typedef struct {
    double log_ratio[PHI_NODES];
} phi_table;

/* phi(m) = exp(-m / 4) E sech(x) for a normal x of mean 0 and variance m / 2. The trapezoid rule
 * converges geometrically once its step resolves both factors. */
static double minus_log_phi(double mean) {
    const double deviation = sqrt(mean / 2);
    const double step = fmin(0.4, 0.6 * deviation);
    const double weight = step / (deviation * sqrt(2 * M_PI));
    const int nodes = (int)(fmin(30, 9 * deviation) / step);
    double sech = weight;
    double one_less_sech = 0;
    for (int node = 1; node <= nodes; node++) {
        const double x = node * step;
        const double both_sides = 2 * weight * exp(-x * x / mean);
        const double growth = expm1(x);
        const double cosh_less_1 = growth * growth / (2 * (growth + 1));
        sech += both_sides / (1 + cosh_less_1);
        one_less_sech += both_sides * cosh_less_1 / (1 + cosh_less_1);
    }
    return mean / 4 - (mean < 1 ? log1p(-one_less_sech) : log(sech));
}

/* The cubic through the four nearest nodes, and its slope. */
static double log_ratio_at(const phi_table *phi, double log_mean, double *slope) {
    const double place = MAX(1, MIN((log_mean + PHI_REACH) * PHI_DENSITY, PHI_NODES - 3));
    const double *y = &phi->log_ratio[(int)place];
    const double x = place - (int)place;
    const double square = (y[-1] + y[1]) / 2 - y[0];
    const double cube = (y[2] - y[-1]) / 6 + (y[0] - y[1]) / 2;
    const double linear = y[1] - y[0] - square - cube;
    *slope = (linear + x * (2 * square + x * 3 * cube)) * PHI_DENSITY;
    return y[0] + x * (linear + x * (square + x * cube));
}

static void gaussian_check(void *context, const void *a, const void *b, bool last, void *out) {
    enum { NEWTON_STEPS = 4 };
    (void)last;
    const phi_table *phi = context;
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    if (isinf(first) || isinf(second)) {
        *(double *)out = MIN(first, second);
        return;
    }
    double slope = 0;
    const double first_phi = first + log_ratio_at(phi, first, &slope);
    const double second_phi = second + log_ratio_at(phi, second, &slope);
    const double wanted = erasure_check(first_phi, second_phi);
    double log_mean = wanted + 1;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const double excess = log_mean + log_ratio_at(phi, log_mean, &slope) - wanted;
        log_mean -= excess / (1 + slope);
    }
    *(double *)out = log_mean;
}

polarcons_status gaussian_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                 double *score) {
    phi_table phi;
    for (int node = 0; node < PHI_NODES; node++) {
        const double mean = exp((double)node / PHI_DENSITY - PHI_REACH);
        phi.log_ratio[node] = log(minus_log_phi(mean) / mean);
    }
    const double sent = log(4) + polarcons_channel_equivalent_esn0(channel) / 10 * M_LN10;
    return evolve_scalar(frame, sent, gaussian_check, &phi, score);
}
