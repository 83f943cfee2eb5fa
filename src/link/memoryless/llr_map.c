#include "link/link.h"

#include <math.h>

void llr_map_transmit(const polarcons_channel *link, simd unit, uint32_t length, bool smoothed,
                      const float *noise, float *llr) {
    ON(unit, llr_map_apply)(&link->map, length, smoothed, noise, llr);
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
