/* The law of a channel's LLR once it is rounded and limited to at most 8 bits, by Walker's aliases.
 *
 * A draw picks a cell evenly, and a uniform number of 72 binary digits. Below the cell's limit it
 * gives the cell's own value, and otherwise that of the cell's alias. A rare value fills part of
 * its own cell and no other, so its chance is exact to 1e-23. */
#ifndef POLARCONS_ESTIMATE_COUNT_QUANTISED_LAW_H
#define POLARCONS_ESTIMATE_COUNT_QUANTISED_LAW_H

#include "link/memoryless/llr_map.h"

enum { MOST_QUANTISED_BITS = 8, MOST_CELLS = 1 << MOST_QUANTISED_BITS };

typedef struct {
    uint32_t cells;                   /* a power of two, at least 16 */
    uint32_t zero;                    /* the cell of the value 0; the others follow in order */
    uint8_t limits[MOST_CELLS];       /* their first 8 digits */
    uint64_t fine_limits[MOST_CELLS]; /* and the rest */
    uint8_t aliases[MOST_CELLS];
} quantised_law;

/* A value is the LLR in multiples of `unit`, with halves rounded away from 0. */
void quantised_law_build(const llr_map *map, uint32_t bits, double unit, quantised_law *law);

/* n values for each of BLOCKS_IN_BYTES frames in each lane. Lanes are numbered from `first` of a
 * stream. */
KERNEL(void, quantised_draw, const quantised_law *law, uint64_t stream, uint64_t first, uint32_t n,
       uint32_t *values);

#endif
