/* Draws noise for importance sampling, from the channel's law times exp(-LLR / 2). That is the
 * noise on the symbols where a wrong word differs from the sent word, given that both words are
 * about equally likely. */
#include "link/memoryless/memoryless.h"

#include "support/statistics.h"

#include <math.h>

/* On a continuous channel, the cells cover 8 standard deviations on each side of the z whose LLR is
 * 0. */
enum { CELLS = 128, CELLS_A_UNIT = 8 };

tilted_noise tilt_create(const polarcons_channel *channel, arena *memory) {
    const llr_map *map = &channel->map;
    const bool stepped = map->kind == MAP_STAIRS;
    tilted_noise tilt = {.cells = stepped ? map->steps : CELLS,
                         .width = stepped ? 0 : 1.0 / CELLS_A_UNIT};
    tilt.starts = arena_alloc(memory, tilt.cells, sizeof *tilt.starts);
    tilt.chances = arena_alloc(memory, tilt.cells, sizeof *tilt.chances);
    tilt.cumulative = arena_alloc(memory, tilt.cells, sizeof *tilt.cumulative);
    double sum = 0;
    for (uint32_t i = 0; !memory->failed && i < tilt.cells; i++) {
        const double first = stepped ? -50 : map->error_edge - 0.5 * CELLS * tilt.width;
        const double low = stepped && i > 0 ? map->edges[i - 1] : first + i * tilt.width;
        const double high = stepped ? map->edges[i] : low + tilt.width;
        const double llr = stepped ? map->llrs[i] : llr_map_value(map, (low + high) / 2);
        tilt.starts[i] = (float)low;
        tilt.chances[i] = normal_between(low, high);
        sum += tilt.chances[i] > 0 ? exp(log(tilt.chances[i]) - llr / 2) : 0;
        tilt.cumulative[i] = sum;
    }
    return tilt;
}

double tilt_draw(const tilted_noise *tilt, double uniform, float *z) {
    const double total = tilt->cumulative[tilt->cells - 1];
    const uint32_t cell = first_above(tilt->cumulative, tilt->cells, uniform * total);
    const double before = cell > 0 ? tilt->cumulative[cell - 1] : 0;
    const double mass = tilt->cumulative[cell] - before;
    const double value = tilt->starts[cell] + tilt->width * (uniform * total - before) / mass;
    *z = (float)value;
    const double density = exp(-value * value / 2) / sqrt(2 * M_PI);
    return (tilt->width > 0 ? density * tilt->width : tilt->chances[cell]) * total / mass;
}
