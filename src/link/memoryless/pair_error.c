/* How often a word at a given distance beats the sent one. */
#include "link/link.h"
#include "support/statistics.h"

#include <math.h>

/* The chance of over half of `trials` events, with exactly half counted at half. */
static double majority(uint32_t trials, double p) {
    double log_ways = 0;
    double sum = 0;
    for (uint32_t misses = 0; p > 0 && 2 * misses <= trials; misses++) {
        const double term = exp(log_ways + (trials - misses) * log(p) + misses * log1p(-p));
        sum += 2 * misses == trials ? term / 2 : term;
        log_ways += log((double)(trials - misses) / (misses + 1));
    }
    return sum;
}

double polarcons_channel_pair_error(const polarcons_channel *channel, uint32_t weight) {
    if (channel == NULL || weight > POLARCONS_MAX_LENGTH) {
        return NAN;
    }
    if (weight == 0) {
        return 0.5;
    }
    const double snr = pow(10, channel->point / 10);
    switch (channel->kind) {
    case POLARCONS_AWGN:
        return normal_tail(sqrt(2 * weight * snr));
    case POLARCONS_BEC:
        return pow(channel->point, weight) / 2;
    case POLARCONS_BSC:
        return majority(weight, channel->point);
    case POLARCONS_RAYLEIGH:
        /* Combining w fades errs as a majority of 2w - 1 single ones does. */
        return majority(2 * weight - 1, 0.5 / (1 + snr + sqrt(snr * (1 + snr))));
    default:
        return exp(weight * channel_log_bhattacharyya(channel)) / 2;
    }
}
