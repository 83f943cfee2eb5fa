/* On AWGN both bounds come from G(t) = E min(1, e^(t - S)), where S sums n values of an information
 * density. Its Laplace transform is known, and is inverted along a line through the saddle point.
 */
#include "link/bounds/bounds.h"
#include "support/statistics.h"

#include <complex.h>
#include <float.h>

enum { MOST_PAIRS = 256, BISECTIONS = 16, THRESHOLDS = 33, MOST_SHIFTS = 16 };
static const double THRESHOLD_STEP = 0.125;
/* We add to S the LLR of one extra Gaussian observation, with this variance. The Laplace transform
 * then decays quickly. An extra observation can only help a receiver, so the converse stays valid.
 * Both bounds fall by about 0.1 %. */
static const double BLUR = 0.01;
/* The greatest amplitude, in standard deviations of the noise. Beyond it, even the error rate of a
 * single bit underflows a double. */
static const double CLEAREST = 38;
static const double NEGLIGIBLE = 36; /* terms smaller by a factor of e^36 are dropped */

/* The channel outputs at the nodes of the trapezoid rule, in mirrored pairs. x is the information
 * density at each output. */
typedef struct {
    double n;
    uint32_t count;
    double llr[2 * MOST_PAIRS], log_chance[2 * MOST_PAIRS], x[2 * MOST_PAIRS];
} density;

/* ln E e^(-tau S), and the mean and variance of S under that weight. */
typedef struct {
    double tau, cumulant, mean, variance;
} tilt;

static tilt tilt_by(const density *d, double tau, double blur) {
    double top = -INFINITY;
    for (uint32_t i = 0; i < d->count; i++) {
        top = fmax(top, d->log_chance[i] - tau * d->x[i]);
    }
    double sums[3] = {0, 0, 0};
    for (uint32_t i = 0; i < d->count; i++) {
        const double weight = exp(d->log_chance[i] - tau * d->x[i] - top);
        sums[0] += weight;
        sums[1] += weight * d->x[i];
        sums[2] += weight * d->x[i] * d->x[i];
    }
    const double mean = sums[1] / sums[0];
    return (tilt){tau, d->n * (top + log(sums[0])) + blur * tau * (tau - 1) / 2,
                  d->n * mean + blur * (0.5 - tau),
                  d->n * fmax(0, sums[2] / sums[0] - mean * mean) + blur};
}

/* A short block needs finer steps, since no sum smooths them. */
static void lay_outputs(density *d, double amplitude, uint32_t n) {
    const double step = fmax(0.1 * sqrt(n / (n + 16.0)), (amplitude + 9) / MOST_PAIRS);
    d->n = n;
    d->count = 2 * (uint32_t)((amplitude + 9) / step);
    double total = -INFINITY;
    for (uint32_t i = 0; i < d->count; i++) {
        const double y = (i - (d->count - 1) / 2.0) * step;
        d->llr[i] = 2 * amplitude * y;
        d->log_chance[i] = -(y - amplitude) * (y - amplitude) / 2;
        total = log_sum(total, d->log_chance[i]);
    }
    for (uint32_t i = 0; i < d->count; i++) {
        d->log_chance[i] -= total;
    }
}

/* Sets Gallager's density: ln of the ratio of W(y|0)^s to the mean of W(y|x)^s over both inputs. */
static void set_density(density *d, double s) {
    for (uint32_t i = 0; i < d->count; i++) {
        d->x[i] = M_LN2 - log_sum(0, -s * d->llr[i]);
    }
}

/* Sets the density ln(W(y|0) / Q(y)). The output law Q is proportional to the 1/s-th power of the
 * mean of W(y|x)^s over both inputs. */
static void set_test(density *d, double s) {
    set_density(d, s);
    const double log_total = tilt_by(d, 1 / s, 0).cumulant / d->n;
    for (uint32_t i = 0; i < d->count; i++) {
        d->x[i] = d->x[i] / s + log_total;
    }
}

/* The transform of G has poles at 0 and 1. This returns the t for which the given tilt is the
 * saddle point between the poles. */
static double saddle_threshold(tilt at) {
    return at.mean + 1 / at.tau - 1 / (1 - at.tau);
}

static double curvature(tilt at) {
    return at.variance + pow(at.tau, -2) + pow(1 - at.tau, -2);
}

/* The saddlepoint approximation to ln G there. */
static double saddle_log_g(tilt at) {
    return at.cumulant + at.tau * saddle_threshold(at) - log(at.tau * (1 - at.tau)) -
           log(2 * M_PI * curvature(at)) / 2;
}

/* Bisections run on the logit of tau, from -16 to 16. */
static double logistic(double logit) {
    return 1 / (1 + exp(-logit));
}

static tilt saddle_for(const density *d, double t) {
    tilt at = {0};
    double logit = 0;
    for (uint32_t i = 0; i < BISECTIONS; i++) {
        at = tilt_by(d, logistic(logit), BLUR);
        logit += ldexp(saddle_threshold(at) > t ? 8 : -8, -(int)i);
    }
    return at;
}

static double complex turn_by(double angle) {
    return cos(angle) + sin(angle) * I;
}

/* Computes G at `count` thresholds around t. A bound on the rounding error is subtracted, so
 * rounding never raises the result. The integration step makes aliasing negligible, by the bounds G
 * <= 1 and G(t) <= e^t E e^-S. */
static void invert(const density *d, double t, uint32_t count, double *g) {
    const tilt at = saddle_for(d, t);
    const double log_g = saddle_log_g(at);
    const double reach = (count - 1) * THRESHOLD_STEP / 2;
    const double period =
        fmax((NEGLIGIBLE - log_g) / at.tau,
             (NEGLIGIBLE - log_g + t + tilt_by(d, 1, BLUR).cumulant) / (1 - at.tau)) +
        reach;
    const double step = 2 * M_PI / period;
    const double each = (at.cumulant - BLUR * at.tau * (at.tau - 1) / 2) / d->n;
    const double centre = at.mean / d->n;
    double complex terms[2 * MOST_PAIRS];
    double complex turns[2 * MOST_PAIRS];
    for (uint32_t i = 0; i < d->count; i++) {
        terms[i] = exp(d->log_chance[i] - at.tau * d->x[i] - each);
        turns[i] = turn_by(step * (centre - d->x[i]));
    }
    double sums[THRESHOLDS] = {0};
    double size = 0;
    /* At rates below what a double holds there is nothing to add up. */
    for (uint32_t node = 0; log_g > -700; node++) {
        const double omega = node * step;
        double complex transform = 0;
        for (uint32_t i = 0; i < d->count; i++) {
            transform += terms[i];
            terms[i] *= turns[i];
        }
        const double complex z = at.tau + omega * I;
        const double log_size = d->n * log(cabs(transform)) - BLUR * omega * omega / 2;
        const double angle =
            d->n * carg(transform) + omega * (t - reach - at.mean + BLUR * (at.tau - 0.5));
        double complex term = exp(log_size) * turn_by(angle) / (z * (1 - z)) / (node > 0 ? 1 : 2);
        const double complex turn = turn_by(omega * THRESHOLD_STEP);
        size += cabs(term);
        for (uint32_t j = 0; j < count; j++, term *= turn) {
            sums[j] += creal(term);
        }
        if (log_size < -NEGLIGIBLE) {
            break;
        }
    }
    const double rounding = 1e-15 * (d->n + 100) * size;
    for (uint32_t j = 0; j < count; j++) {
        const double own = t - reach + j * THRESHOLD_STEP;
        g[j] = size > 0 ? (sums[j] - rounding) * step / M_PI * exp(at.cumulant + at.tau * own) : 0;
    }
}

/* The Q of the sphere-packing exponent: s = 1 / (1 + rho), where Gallager's E0 has the rate as its
 * slope. */
static void choose_test(density *d, uint32_t k) {
    double log_rho = 0;
    for (uint32_t i = 0; i < BISECTIONS; i++) {
        set_density(d, logistic(-log_rho));
        log_rho += ldexp(tilt_by(d, exp(log_rho), 0).mean > k * M_LN2 ? 8 : -8, -(int)i);
    }
    set_test(d, logistic(-log_rho));
}

/* For any Q and t, every code errs with at least G(t) - e^t 2^-k. The best t has Q(S > t) = 2^-k,
 * which is about tau e^-t G(t). */
static double converse(density *d, uint32_t k) {
    choose_test(d, k);
    double t = 0;
    double logit = 0;
    for (uint32_t i = 0; i < BISECTIONS + 8; i++) {
        const tilt at = tilt_by(d, logistic(logit), BLUR);
        t = saddle_threshold(at);
        logit += ldexp(saddle_log_g(at) + log(at.tau) - t < -(k * M_LN2) ? 8 : -8, -(int)i);
    }
    double best = 0;
    for (uint32_t shift = 0; shift < MOST_SHIFTS; shift++) {
        double g[THRESHOLDS];
        invert(d, t, THRESHOLDS, g);
        uint32_t top = 0;
        for (uint32_t j = 0; j < THRESHOLDS; j++) {
            g[j] -= exp(t + (j - (THRESHOLDS - 1) / 2.0) * THRESHOLD_STEP - k * M_LN2);
            top = g[j] > g[top] ? j : top;
        }
        best = fmax(best, g[top]);
        if ((top > 0 && top < THRESHOLDS - 1) || saddle_log_g(saddle_for(d, t)) < -700) {
            break;
        }
        t += (top > 0 ? 1 : -1) * (THRESHOLDS - 3) * THRESHOLD_STEP;
    }
    return best;
}

/* ln of the chance that one random word differs from the sent one, and is likelier. */
static double log_pair_error(double amplitude, uint32_t n) {
    double sum = -INFINITY;
    double log_ways = log(n);
    for (uint32_t weight = 1; weight <= n; weight++) {
        sum = log_sum(sum, log_ways + log_normal_tail(amplitude * sqrt(weight)));
        log_ways += log_more_ways(n, weight);
    }
    return sum - n * M_LN2;
}

/* Given the outputs, a random word beats the sent one with a probability of about e^-S times two
 * factors. One is Bahadur and Rao's. The other is e^(-Z^2 / 2), where Z is the normalised
 * derivative of S in s. Near t, Z has only the variance that S does not explain. This returns ln of
 * the product of the factors, and leaves the density set for `rho`. */
static double log_prefactor(density *d, double rho) {
    const double s = 1 / (1 + rho);
    set_density(d, s);
    const tilt at = tilt_by(d, rho, 0);
    double variance = DBL_MIN;
    double covariance = 0;
    for (uint32_t i = 0; i < d->count; i++) {
        const double slope = s * d->llr[i] * logistic(-s * d->llr[i]);
        const double weight = d->n * exp(d->log_chance[i] - rho * d->x[i] - at.cumulant / d->n);
        variance += weight * slope * slope;
        covariance += weight * slope * (d->x[i] - at.mean / d->n);
    }
    const double explained = rho < 1 ? covariance * covariance / variance / curvature(at) : 0;
    return -log1p(2 * M_PI * variance * pow(1 + rho * (1 - explained), 1 / rho)) / 2;
}

/* `repeats` bounds the probability that another random word equals the sent word, which counts as
 * an error. Words that differ add to the remaining probability. Their prefactor is scaled to be
 * exact at rho = 1, where the bound is the plain union bound. */
static double random_coding_union(density *d, double amplitude, uint32_t k, double repeats) {
    const double log_pair = log_pair_error(amplitude, (uint32_t)d->n);
    double scale = log_pair - log_prefactor(d, 1);
    scale -= tilt_by(d, 1, 0).cumulant;
    const double log_weight = log_other_words(k) - log(fmax(1 - repeats, DBL_EPSILON));
    double rho = 1;
    double t = 0;
    for (uint32_t i = 1; i <= BISECTIONS; i++) {
        t = log_weight + fmin(0, scale + log_prefactor(d, rho));
        rho = fmin(1, rho + ldexp(tilt_by(d, rho, 0).mean > t ? 1 : -1, -(int)i));
    }
    double g = 0;
    invert(d, t, 1, &g);
    return repeats + (1 - repeats) * fmax(0, fmin(fmin(g, 1), exp(log_weight + log_pair)));
}

double gaussian_bound(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k) {
    const double amplitude = sqrt(-2 * link->log_z);
    const double repeats = exp(log_other_words(k) - n * M_LN2);
    if (amplitude > CLEAREST) {
        return kind == BOUND_RCU ? repeats : 0;
    }
    density d;
    lay_outputs(&d, amplitude, n);
    return kind == BOUND_RCU ? random_coding_union(&d, amplitude, k, repeats) : converse(&d, k);
}
