/* What a decoder that walks the tree keeps in its struct `walk`: the members job, kinds, needs,
 * limits, tree and sums. It defines that struct and the macros below, and then includes the rest of
 * this folder.
 *
 *   FIXED      whether it is fixed point
 *   FORKS      whether paths move between slots
 *   ROW(w)     the vectors of a row, which holds one value for every lane or slot
 *   ROW_LIMIT  the most that those can be */
#ifndef POLARCONS_DECODER_TREE_LANES_WALK_H
#define POLARCONS_DECODER_TREE_LANES_WALK_H

#include "decoder/tree/lanes/numbers.h"

typedef struct {
    vu *values; /* [words] rows */
    const uint32_t *columns;
    const parity_step *next;
    uint32_t words, column_words, end;
} parity_sums;

/* What a node needs beyond plain min-sum. Most need nothing, and get code without these. */
typedef struct {
    bool summing; /* a parity row is open */
    bool exact;
    bool saturates;  /* metrics may reach their limit */
    bool bit_by_bit; /* a trace or a flip needs every leaf */
} extras;

#endif
