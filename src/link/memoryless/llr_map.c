#include "link/link.h"

#include <math.h>

void llr_map_transmit(const polarcons_channel *link, transmission how, const float *noise,
                      float *llr) {
    ON(how.unit, llr_map_apply)(&link->map, how.length, how.smoothed, noise, llr);
}

/* Interpolates at Chebyshev's nodes: divided differences, then Newton's form multiplied out. */
static void fit_piece(llr_map *map, uint32_t piece, rising_curve *curve, const void *context) {
    double node[CURVE_TERMS];
    double c[CURVE_TERMS];
    for (uint32_t i = 0; i < CURVE_TERMS; i++) {
        node[i] = cos(M_PI * (i + 0.5) / CURVE_TERMS) / 2;
        c[i] = curve(context, (double)map->first_centre + piece + node[i]);
    }
    for (uint32_t order = 1; order < CURVE_TERMS; order++) {
        for (uint32_t i = CURVE_TERMS - 1; i >= order; i--) {
            c[i] = (c[i] - c[i - 1]) / (node[i] - node[i - order]);
        }
    }
    for (uint32_t start = CURVE_TERMS - 1; start-- > 0;) {
        for (uint32_t i = start; i + 1 < CURVE_TERMS; i++) {
            c[i] -= node[start] * c[i + 1];
        }
    }
    for (uint32_t i = 0; i < CURVE_TERMS; i++) {
        map->curve[i][piece] = (float)c[i];
    }
}

void llr_map_fit(llr_map *map, float first_centre, rising_curve *curve, const void *context) {
    map->kind = MAP_CURVE;
    map->first_centre = first_centre;
    for (uint32_t piece = 0; piece < CURVE_PIECES; piece++) {
        fit_piece(map, piece, curve, context);
    }
}

double llr_map_value(const llr_map *map, double z) {
    if (map->kind == MAP_LINEAR) {
        return map->offset + map->slope * z;
    }
    if (map->kind == MAP_STAIRS) {
        uint32_t step = 0;
        while (map->edges[step] <= z) {
            step++;
        }
        return map->llrs[step];
    }
    const double place = fmin(fmax(z - map->first_centre, -0.49), CURVE_PIECES - 0.51);
    const double piece = round(place);
    double sum = 0;
    for (uint32_t i = CURVE_TERMS; i-- > 0;) {
        sum = sum * (place - piece) + map->curve[i][(uint32_t)fabs(piece)];
    }
    return sum;
}
