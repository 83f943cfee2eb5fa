/* The law of a channel's LLR once it is rounded and limited to at most 8 bits, by Walker's aliases.
 *
 * A draw picks a cell evenly, and a uniform number of 72 binary digits. Below the cell's limit it
 * gives the cell's own value, and otherwise that of the cell's alias. A rare value fills part of
 * its own cell and no other, so its chance is exact to 1e-23. */
#include "estimate/count/bytes.h"

#include "support/statistics.h"

#include <math.h>

/* No normal number lies beyond this, even in a double's range. */
static const double FARTHEST = 40;

/* The z from which the value is at least `value`. The map rises, so halving finds it. */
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
