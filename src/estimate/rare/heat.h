/* The harsher laws of noise through which tempering passes. At the heat 0 it is the channel's own.
 */
#ifndef POLARCONS_ESTIMATE_RARE_HEAT_H
#define POLARCONS_ESTIMATE_RARE_HEAT_H

#include "link/memoryless/llr_map.h"
#include "link/noise.h"

/* With two outputs, a frame's weight goes by its count of errors alone. That varies far less, but
 * leaves only the outputs with the right law, so moves must draw numbers anew and never blend. */
static inline bool heat_counts_errors(const llr_map *map) {
    return map->kind == MAP_STAIRS && map->steps == 2;
}

noise_law heated(const llr_map *map, double heat);

/* The change of heat over which the weights of frames of this length spread about twofold. */
double heat_step(const llr_map *map, uint32_t length, double heat);

/* weights[lanes]: each frame's likelihood under `to` over that under `from`. */
void heat_weigh(const llr_map *map, uint32_t length, noise_law from, noise_law to,
                const noise_sums *sums, uint32_t lanes, double *weights);

#endif
