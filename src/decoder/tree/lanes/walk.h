/* The interface between the tree walk and the decoders that use it, SC and SCL.
 *
 * A decoder defines a struct `walk` with the members job, kinds, needs, limits, tree and sums. It
 * also defines the macros below, and then includes the other headers of this folder. A row holds
 * one value for every lane or path slot.
 *
 *   FIXED      whether the arithmetic is fixed point
 *   FORKS      whether paths move between slots
 *   ROW(w)     the number of vectors in a row
 *   ROW_LIMIT  a constant upper bound on ROW(w) */
#ifndef POLARCONS_DECODER_TREE_LANES_WALK_H
#define POLARCONS_DECODER_TREE_LANES_WALK_H

#include "decoder/tree/lanes/numbers.h"

typedef struct {
    vu *values; /* [words] rows */
    const uint32_t *columns;
    const parity_step *next;
    uint32_t words, column_words, end;
} parity_sums;

/* The features that a node needs beyond plain min-sum. Most nodes need none, and run code that is
 * compiled without them. */
typedef struct {
    bool summing; /* a parity row is open */
    bool exact;
    bool saturates;  /* metrics may reach their limit */
    bool bit_by_bit; /* a trace or a flip needs every leaf */
} extras;

#endif
