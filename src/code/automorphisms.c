#include "code/automorphisms.h"

#include "support/digits.h"
#include "support/hash.h"

#include <math.h>
#include <string.h>

_Static_assert(1U << MOST_INDEX_DIGITS == POLARCONS_MAX_LENGTH,
               "a map must have room for any index");

/* The search for each new map draws candidates until it has made about this many comparisons with
 * the maps already chosen. */
enum { COMPARISONS = 128 };

/* The two top digits of the index cut a node into quarters. Mixing those digits exchanges the
 * middle two quarters, and adds them to the first. If the first three quarters are frozen, SC sums
 * all four. If the last three are information, SC decodes single parity checks. In both cases the
 * order of the quarters does not change SC's decisions. */
digit_blocks mask_find_blocks(const uint8_t *mask, uint32_t n) {
    digit_blocks blocks = {.digits = ceil_log2(n)};
    for (size_t quarter = 1; 4 * quarter <= n; quarter *= 2) {
        bool joined = true;
        bool felt = false;
        for (const uint8_t *node = mask; joined && node < mask + n; node += 4 * quarter) {
            for (size_t i = 0; i < quarter; i++) {
                joined &=
                    node[i] <= node[quarter + i] && node[quarter + i] == node[2 * quarter + i];
            }
            felt |= memchr(node + quarter, 1, quarter) != NULL &&
                    memchr(node + quarter, 0, 3 * quarter) != NULL;
        }
        blocks.joined |= joined ? (uint32_t)quarter : 0;
        blocks.felt |= joined && felt ? (uint32_t)quarter : 0;
    }
    return blocks;
}

/* SC depends only on the subspaces that a map's top columns span at each `felt` boundary. A block
 * of s digits has (2^1 - 1) ... (2^s - 1) full chains of subspaces. Chains that differ only within
 * a run of digits without such a boundary give the same decoder. */
double blocks_count_decoders(digit_blocks blocks) {
    double count = 1;
    int block = 1;
    int run = 1;
    for (uint32_t d = 0; d + 1 < blocks.digits; d++) {
        block = blocks.joined >> d & 1U ? block + 1 : 1;
        run = (blocks.joined & ~blocks.felt) >> d & 1U ? run + 1 : 1;
        count = count * (ldexp(1, block) - 1) / (ldexp(1, run) - 1);
    }
    return count;
}

/* Adds a vector to a basis, or returns false if it lies in the span already. basis[d] is 0, or has
 * its lowest one at digit d. */
static bool widen(uint32_t *basis, uint32_t vector) {
    while (vector != 0 && basis[lowest_one(vector)] != 0) {
        vector ^= basis[lowest_one(vector)];
    }
    if (vector != 0) {
        basis[lowest_one(vector)] = vector;
    }
    return vector != 0;
}

/* Sums the dimensions by which the subspaces of two maps differ. The sum is 0 exactly when the maps
 * give the same decoder. */
static uint32_t distance(digit_blocks blocks, const position_map *a, const position_map *b) {
    uint32_t basis[MOST_INDEX_DIGITS] = {0};
    uint32_t rank = 0;
    uint32_t sum = 0;
    for (uint32_t d = blocks.digits; d-- > 1;) {
        rank += widen(basis, a->columns[d]);
        rank += widen(basis, b->columns[d]);
        sum += blocks.felt >> (d - 1) & 1U ? rank - (blocks.digits - d) : 0;
    }
    return sum;
}

/* Draws a random map. It is linear in y (see automorphisms.h), so it fixes the last position. */
static position_map draw_map(digit_blocks blocks, uint64_t *draws) {
    uint32_t basis[MOST_INDEX_DIGITS] = {0};
    position_map map = {.origin = (1U << blocks.digits) - 1};
    for (uint32_t d = 0, low = 0; d < blocks.digits; d++) {
        const uint32_t high = d + 1 + lowest_one(~(blocks.joined >> d));
        do {
            map.columns[d] = (uint32_t)hash_mix(0, ++*draws) & ((1U << high) - (1U << low));
        } while (!widen(basis, map.columns[d]));
        map.origin ^= map.columns[d];
        low = d + 1 == high ? high : low;
    }
    return map;
}

uint32_t blocks_choose_maps(digit_blocks blocks, uint32_t wanted, position_map *maps) {
    const uint32_t count = (uint32_t)fmin(wanted, blocks_count_decoders(blocks));
    maps[0] = (position_map){0};
    for (uint32_t d = 0; d < blocks.digits; d++) {
        maps[0].columns[d] = 1U << d;
    }
    uint64_t draws = 0;
    for (uint32_t next = 1; next < count; next++) {
        double least = INFINITY;
        for (uint32_t tried = 0; tried * next < COMPARISONS || least == INFINITY; tried++) {
            const position_map map = draw_map(blocks, &draws);
            double closeness = 0;
            for (uint32_t other = 0; other < next && closeness < least; other++) {
                const uint32_t apart = distance(blocks, &map, &maps[other]);
                closeness += apart > 0 ? ldexp(1, -(int)apart) : INFINITY;
            }
            if (closeness < least) {
                least = closeness;
                maps[next] = map;
            }
        }
    }
    return count;
}

uint32_t position_map_apply(const position_map *map, uint32_t position) {
    uint32_t image = map->origin;
    for (; position != 0; position &= position - 1) {
        image ^= map->columns[lowest_one(position)];
    }
    return image;
}
