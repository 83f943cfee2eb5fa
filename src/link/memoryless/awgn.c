/* BPSK on additive white Gaussian noise: the LLR is normal, with mean 4 Es/N0 and twice that
 * variance. */
#include "link/bounds/bounds.h"
#include "support/statistics.h"

#include <math.h>

static polarcons_status build(polarcons_channel *link) {
    const double snr = pow(10, link->point / 10);
    llr_map *map = &link->map;
    map->kind = MAP_LINEAR;
    map->offset = (float)(4 * snr);
    map->slope = (float)sqrt(8 * snr);
    map->error_edge = -map->offset / map->slope;
    link->log_z = -snr;
    return POLARCONS_OK;
}

static void silence(polarcons_channel *link) {
    link->map.offset = link->map.error_edge = 0;
}

static double log_density(double snr, double llr) {
    const double offset = llr - 4 * snr;
    return -offset * offset / (16 * snr) - log(16 * M_PI * snr) / 2;
}

static double pair_error(double esn0, uint32_t weight) {
    return normal_tail(sqrt(2 * weight * pow(10, esn0 / 10)));
}

const link_type awgn_link = {.title = "AWGN",
                             .axis = "Es/N0 (dB)",
                             .unit = POINT_ESN0,
                             .least = -POLARCONS_MAX_ESN0,
                             .most = POLARCONS_MAX_ESN0,
                             .best_quality = POLARCONS_MAX_ESN0,
                             .build = build,
                             .transmit = llr_map_transmit,
                             .silence = silence,
                             .log_density = log_density,
                             .pair_error = pair_error,
                             .bound = gaussian_bound};
