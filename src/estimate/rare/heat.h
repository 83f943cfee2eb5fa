/* The harsher laws of noise through which tempering passes. A law is named by its heat, and the
 * heat 0 gives the channel's own noise. */
#ifndef POLARCONS_ESTIMATE_RARE_HEAT_H
#define POLARCONS_ESTIMATE_RARE_HEAT_H

#include "link/memoryless/llr_map.h"
#include "link/noise.h"

/* On a channel with two outputs, a frame is weighted by its number of errors alone. That weight
 * varies far less than one from the noise samples. But then only the outputs have the right law,
 * and the samples behind them do not. So moves must redraw samples, and never blend them. */
static inline bool heat_counts_errors(const llr_map *map) {
    return map->kind == MAP_STAIRS && map->steps == 2;
}

noise_law heated(const llr_map *map, double heat);

/* The change of heat between two rungs. It is chosen so that the weights of frames with `length`
 * noise samples spread by about a factor of two. */
double heat_step(const llr_map *map, uint32_t length, double heat);

/* weights[lanes] receives each frame's likelihood under `to` divided by its likelihood under
 * `from`. */
void heat_weigh(const llr_map *map, uint32_t length, noise_law from, noise_law to,
                const noise_sums *sums, uint32_t lanes, double *weights);

#endif
