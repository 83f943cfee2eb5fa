/* The permutations that keep a mask's code, and under which SC decides differently.
 *
 * With y the complement of a position's binary digits, row i of the transform is the product of the
 * y_d for which i has a 0. So a linear map of y keeps the code if it takes each such product into
 * the span of the mask's. */
#ifndef POLARCONS_CODE_AUTOMORPHISMS_H
#define POLARCONS_CODE_AUTOMORPHISMS_H

#include "support/common.h"

enum { MOST_INDEX_DIGITS = 20 };

/* Bit d of a set stands for the digits d and d + 1. */
typedef struct {
    uint32_t digits;
    uint32_t joined; /* any linear map of the two keeps the code: they share a block */
    uint32_t felt;   /* those of them whose mixing changes SC's decisions */
} digit_blocks;

digit_blocks mask_find_blocks(const uint8_t *mask, uint32_t n);

/* The different decoders that the maps within the blocks make of SC. */
double blocks_count_decoders(digit_blocks blocks);

/* An affine map of the positions: the image of 0, and what each digit adds. */
typedef struct {
    uint32_t origin;
    uint32_t columns[MOST_INDEX_DIGITS];
} position_map;

/* Fills `maps` with up to so many that give different decoders, and gives their count. The first
 * changes nothing, and each lies as far from those before it as a short search finds. */
uint32_t blocks_choose_maps(digit_blocks blocks, uint32_t wanted, position_map *maps);

uint32_t position_map_apply(const position_map *map, uint32_t position);

#endif
