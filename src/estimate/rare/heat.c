#include "estimate/rare/heat.h"

#include "support/statistics.h"

#include <math.h>

/* The standard deviation of the logarithm of a weight that one change of heat should give. */
static const double WEIGHT_SPREAD = 0.75;
/* The greatest change of heat between rungs. Where frames have hardly any errors, the spread of the
 * weights would set no limit. */
static const double LONGEST_STEP = 0.3;

/* Heat widens the noise. On a channel with few outputs it shifts the noise towards errors instead.
 * The worst output may be the likeliest there, and wider noise would then make it rarer. */
noise_law heated(const llr_map *map, double heat) {
    return map->kind == MAP_STAIRS ? (noise_law){(float)-heat, 1}
                                   : (noise_law){0, (float)exp(heat)};
}

/* The logarithm of a weight has the variance step^2 times the frame's Fisher information. */
double heat_step(const llr_map *map, uint32_t length, double heat) {
    double information = map->kind == MAP_STAIRS ? 1 : 2;
    if (heat_counts_errors(map)) {
        const double z = fabs(map->edges[0] + heat);
        information = exp(-z * z) / (2 * M_PI * normal_tail(z) * normal_tail(-z));
    }
    return fmin(LONGEST_STEP, WEIGHT_SPREAD / sqrt(information * length));
}

/* The coefficients of a frame's log-likelihood, which is linear in the frame's noise_sums and
 * length. */
typedef struct {
    double numbers, squares, below, length;
} log_likelihood;

static log_likelihood likelihood_of(const llr_map *map, noise_law law) {
    const double mean = law.mean;
    const double variance = (double)law.deviation * law.deviation;
    if (heat_counts_errors(map)) {
        const double above = log(normal_tail(map->edges[0] - mean));
        return (log_likelihood){0, 0, log(normal_tail(mean - map->edges[0])) - above, above};
    }
    return (log_likelihood){mean / variance, -0.5 / variance, 0,
                            -0.5 * (mean * mean / variance + log(variance))};
}

void heat_weigh(const llr_map *map, uint32_t length, noise_law from, noise_law to,
                const noise_sums *sums, uint32_t lanes, double *weights) {
    const log_likelihood a = likelihood_of(map, from);
    const log_likelihood b = likelihood_of(map, to);
    for (uint32_t lane = 0; lane < lanes; lane++) {
        weights[lane] =
            exp((b.numbers - a.numbers) * sums->numbers[lane] +
                (b.squares - a.squares) * sums->squares[lane] +
                (b.below - a.below) * sums->below[lane] + (b.length - a.length) * length);
    }
}
