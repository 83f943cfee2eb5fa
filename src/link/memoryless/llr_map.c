#include "link/link.h"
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
typedef struct {
    double r_plus_1, r_less_1;
    double negative; /* the chance of l < 0 */
} fading_law;

static double fading_llr(const fading_law *law, double z) {
    const double below = normal_tail(-z);
    if (below < law->negative) {
        return 2 * log(below / law->negative) / law->r_plus_1;
    }
    const double log_above = z < 0 ? log1p(-below) : log(normal_tail(z));
    return 2 * (log1p(-law->negative) - log_above) / law->r_less_1;
}

/* Interpolates at Chebyshev's nodes: divided differences, then Newton's form multiplied out. */
static void fit_piece(const fading_law *law, llr_map *map, uint32_t piece) {
    double node[CURVE_TERMS];
    double c[CURVE_TERMS];
    for (uint32_t i = 0; i < CURVE_TERMS; i++) {
        node[i] = cos(M_PI * (i + 0.5) / CURVE_TERMS) / 2;
        c[i] = fading_llr(law, (double)map->first_centre + piece + node[i]);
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

/* The pieces cover z from below -9 to above 6, and two of them meet at the kink where l is 0. */
static void build_fading(llr_map *map, double snr) {
    const double r = sqrt(1 + 1 / snr);
    const double r_less_1 = 1 / (snr * (r + 1));
    const fading_law law = {r + 1, r_less_1, r_less_1 / (2 * r)};
    map->kind = MAP_CURVE;
    map->error_edge = quantile(law.negative, 1 - law.negative);
    map->first_centre = map->error_edge - ceilf(map->error_edge) - 8.5F;
    for (uint32_t piece = 0; piece < CURVE_PIECES; piece++) {
        fit_piece(&law, map, piece);
    }
}

polarcons_status llr_map_build(polarcons_channel *channel) {
    llr_map *map = &channel->map;
    if (channel->pair_count > 0) {
        return build_stairs(channel);
    }
    const double snr = pow(10, channel->point / 10);
    if (channel->kind == POLARCONS_RAYLEIGH) {
        build_fading(map, snr);
        return POLARCONS_OK;
    }
    map->kind = MAP_LINEAR;
    map->offset = (float)(4 * snr);
    map->slope = (float)sqrt(8 * snr);
    map->error_edge = -map->offset / map->slope;
    return POLARCONS_OK;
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
        return map->levels[step];
    }
    const double place = fmin(fmax(z - map->first_centre, -0.49), CURVE_PIECES - 0.51);
    const double piece = round(place);
    double sum = 0;
    for (uint32_t i = CURVE_TERMS; i-- > 0;) {
        sum = sum * (place - piece) + map->curve[i][(uint32_t)fabs(piece)];
    }
    return sum;
}
