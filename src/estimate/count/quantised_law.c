/* The law of a channel's LLR after it is rounded and limited to at most 8 bits, as a table for
 * Walker's alias method.
 *
 * A draw picks a cell uniformly, and a uniform number of 72 binary digits. If the number is below
 * the cell's limit, the draw gives the cell's own value. Otherwise it gives the value of the cell's
 * alias. A rare value occupies only a fraction of its own cell, so its chance is exact to 1e-23. */
#include "estimate/count/bytes.h"

#include "support/statistics.h"

#include <math.h>

/* The normal tail beyond this many standard deviations is too small for a double. */
static const double FARTHEST = 40;

/* The least standard normal z whose quantised LLR is at least `value`. The LLR rises with z, so
 * bisection finds it. */
static double start_of(const llr_map *map, double unit, int32_t value) {
    double low = -FARTHEST;
    double high = FARTHEST;
    for (uint32_t step = 0; step < 60; step++) {
        const double middle = (low + high) / 2;
        *(round(llr_map_value(map, middle) / unit) >= value ? &high : &low) = middle;
    }
    return high;
}

static void fill_cell(quantised_law *law, uint32_t cell, double share, uint32_t alias) {
    const double scaled = alias == cell ? 0 : share * 256;
    law->limits[cell] = (uint8_t)scaled;
    law->fine_limits[cell] = (uint64_t)ldexp(scaled - law->limits[cell], 64);
    law->aliases[cell] = (uint8_t)alias;
}

void quantised_law_build(const llr_map *map, uint32_t bits, double unit, quantised_law *law) {
    const int32_t highest = (1 << (bits - 1)) - 1;
    law->cells = MAX(16, 1U << bits);
    law->zero = law->cells / 2;
    double shares[MOST_CELLS] = {0}; /* in cells */
    double start = -FARTHEST;
    for (int32_t value = -highest; value <= highest; value++) {
        const double end = value < highest ? start_of(map, unit, value + 1) : FARTHEST;
        shares[(int32_t)law->zero + value] = normal_between(start, end) * law->cells;
        start = end;
    }
    /* The cell with the least share is topped up from that with the most, until none is left. */
    bool filled[MOST_CELLS] = {false};
    for (uint32_t left = law->cells; left > 0; left--) {
        uint32_t least = 0;
        while (filled[least]) {
            least++;
        }
        uint32_t most = least;
        for (uint32_t cell = least; cell < law->cells; cell++) {
            least = !filled[cell] && shares[cell] < shares[least] ? cell : least;
            most = !filled[cell] && shares[cell] > shares[most] ? cell : most;
        }
        most = shares[least] < 1 ? most : least;
        fill_cell(law, least, shares[least], most);
        filled[least] = true;
        shares[most] -= 1 - shares[least];
    }
}
