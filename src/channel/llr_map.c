#include "channel/channel.h"
#include "support/statistics.h"

#include <math.h>

/* The z below which a standard normal falls with probability `below` = 1 - `above`. */
static float quantile(double below, double above) {
    return (float)(below < above ? -normal_tail_inverse(below) : normal_tail_inverse(above));
}

/* Kept to 12 significant bits, so that sums of equal LLRs are exact and ties stay ties. */
static float pair_llr(output_pair pair) {
    if (pair.wrong <= 0) {
        return CERTAIN_LLR;
    }
    int exponent = 0;
    const double mantissa = frexp(fmin(log(pair.right / pair.wrong), CERTAIN_LLR), &exponent);
    return (float)ldexp(round(ldexp(mantissa, 12)), exponent - 12);
}

static void build_guide(llr_map *map) {
    uint16_t step = 0;
    for (uint32_t cell = 1; cell < GUIDE_CELLS; cell++) {
        /* One cell early, since finding the cell of a z rounds. */
        const float start = (float)(cell - 1) / GUIDE_DENSITY - GUIDE_REACH;
        while (map->edges[step] <= start) {
            step++;
        }
        map->guide[cell] = step;
    }
}

static polarcons_status build_stairs(polarcons_channel *channel) {
    llr_map *map = &channel->map;
    const uint32_t pairs = channel->pair_count;
    arena scratch = {0};
    double *mass = arena_alloc(&scratch, 2 * pairs, sizeof *mass);
    double *above = arena_alloc(&scratch, 2 * pairs, sizeof *above);
    map->levels = arena_alloc(&channel->memory, 2 * pairs, sizeof *map->levels);
    map->edges = arena_alloc(&channel->memory, 2 * pairs, sizeof *map->edges);
    map->guide = arena_alloc(&channel->memory, GUIDE_CELLS, sizeof *map->guide);
    if (scratch.failed || channel->memory.failed) {
        return arena_finish(&scratch, POLARCONS_NO_MEMORY);
    }
    uint32_t steps = 0;
    for (uint32_t i = 0; i < 2 * pairs; i++) {
        const bool wrong = i < pairs;
        const output_pair pair = channel->pairs[wrong ? pairs - 1 - i : i - pairs];
        const float level = wrong ? 0 - pair_llr(pair) : pair_llr(pair);
        const double probability = wrong ? pair.wrong : pair.right;
        if (probability > 0) {
            steps += steps == 0 || level != map->levels[steps - 1];
            map->levels[steps - 1] = level;
            mass[steps - 1] += probability;
        }
    }
    /* Summing from each end keeps both tails accurate. */
    for (uint32_t step = steps; step > 1; step--) {
        above[step - 2] = above[step - 1] + mass[step - 1];
    }
    double below = 0;
    map->error_edge = -INFINITY;
    for (uint32_t step = 0; step < steps; step++) {
        below += mass[step];
        map->edges[step] = step + 1 < steps ? quantile(below, above[step]) : INFINITY;
        if (map->levels[step] <= 0) {
            map->error_edge = map->edges[step];
        }
    }
    map->kind = MAP_STAIRS;
    map->steps = steps;
    build_guide(map);
    return arena_finish(&scratch, POLARCONS_OK);
}

/* Given the gain h, the LLR is normal with mean 4 snr h^2 and twice that variance. Averaged over
 * an exponential h^2, its density falls as exp(-l (r - 1) / 2) for l > 0 and as
 * exp(l (r + 1) / 2) for l < 0, where r^2 = 1 + 1 / snr. */
static void build_laplace(llr_map *map, double snr) {
    const double r = sqrt(1 + 1 / snr);
    const double r_less_1 = 1 / (snr * (r + 1));
    const double negative = r_less_1 / (2 * r);
    map->kind = MAP_LAPLACE;
    map->log_negative = (float)log(negative);
    map->log_positive = (float)log1p(-negative);
    map->negative_scale = (float)(2 / (r + 1));
    map->positive_scale = (float)(2 / r_less_1);
    map->error_edge = quantile(negative, 1 - negative);
}

polarcons_status llr_map_build(polarcons_channel *channel) {
    llr_map *map = &channel->map;
    if (channel->pair_count > 0) {
        return build_stairs(channel);
    }
    const double snr = pow(10, channel->point / 10);
    if (channel->kind == POLARCONS_RAYLEIGH) {
        build_laplace(map, snr);
        return POLARCONS_OK;
    }
    map->kind = MAP_LINEAR;
    map->offset = (float)(4 * snr);
    map->slope = (float)sqrt(8 * snr);
    map->error_edge = -map->offset / map->slope;
    return POLARCONS_OK;
}
