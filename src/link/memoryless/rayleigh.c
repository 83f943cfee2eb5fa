/* BPSK on independent Rayleigh fading, whose gains the receiver knows. */
#include "link/link.h"
#include "support/statistics.h"

#include <math.h>

/* Given the gain h, the LLR is normal with mean 4 snr h^2 and twice that variance. Averaged over
 * an exponential h^2, its density falls as exp(-l (r - 1) / 2) for l > 0 and as
 * exp(l (r + 1) / 2) for l < 0, where r^2 = 1 + 1 / snr. */
typedef struct {
    double r_plus_1, r_less_1;
    double negative; /* the chance of l < 0 */
} fading_law;

static double fading_llr(const void *context, double z) {
    const fading_law *law = context;
    const double below = normal_tail(-z);
    if (below < law->negative) {
        return 2 * log(below / law->negative) / law->r_plus_1;
    }
    const double log_above = z < 0 ? log1p(-below) : log(normal_tail(z));
    return 2 * (log1p(-law->negative) - log_above) / law->r_less_1;
}

/* The pieces cover z from below -9 to above 6, and two of them meet at the kink where l is 0. */
static polarcons_status build(polarcons_channel *link) {
    llr_map *map = &link->map;
    const double snr = pow(10, link->point / 10);
    const double r = sqrt(1 + 1 / snr);
    const double r_less_1 = 1 / (snr * (r + 1));
    const fading_law law = {r + 1, r_less_1, r_less_1 / (2 * r)};
    map->error_edge = (float)normal_quantile(law.negative, 1 - law.negative);
    llr_map_fit(map, map->error_edge - ceilf(map->error_edge) - 8.5F, fading_llr, &law);
    link->log_z = -log1p(snr);
    return POLARCONS_OK;
}

/* A normal number times a gain has Laplace's law. */
static double silent_llr(const void *context, double z) {
    const double *snr = context;
    return copysign(2 * sqrt(*snr) * log(2 * normal_tail(fabs(z))), z);
}

static void silence(polarcons_channel *link) {
    const double snr = pow(10, link->point / 10);
    llr_map_fit(&link->map, -8, silent_llr, &snr);
    link->map.error_edge = 0;
}

static double log_density(double snr, double llr) {
    const double root = sqrt(snr * (snr + 1));
    return -llr / (2 * (root + snr)) - log(4 * root);
}

/* Combining w faded symbols has the same error rate as a majority vote over 2w - 1 single ones. */
static double pair_error(double esn0, uint32_t weight) {
    const double snr = pow(10, esn0 / 10);
    return majority_chance(0.5 / (1 + snr + sqrt(snr * (1 + snr))), 2 * weight - 1);
}

const link_type rayleigh_link = {.title = "Rayleigh fading",
                                 .axis = "Mean Es/N0 (dB)",
                                 .unit = POINT_ESN0,
                                 .least = -POLARCONS_MAX_ESN0,
                                 .most = POLARCONS_MAX_ESN0,
                                 .best_quality = POLARCONS_MAX_ESN0,
                                 .build = build,
                                 .transmit = llr_map_transmit,
                                 .silence = silence,
                                 .log_density = log_density,
                                 .pair_error = pair_error,
                                 .fades = true};
