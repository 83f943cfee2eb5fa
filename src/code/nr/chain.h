/* Builds the code of a 5G chain. */
#ifndef POLARCONS_CODE_NR_CHAIN_H
#define POLARCONS_CODE_NR_CHAIN_H

#include "code/code.h"
#include "code/nr/sequence.h"

/* For a shape that shape_read has passed. Destroy the code whatever the status. */
polarcons_status chain_create(const polarcons_shape *shape, bit_sequence sequence,
                              polarcons_code **created);

typedef struct {
    polarcons_shape block; /* of one segment; its message has the filler or the padding */
    uint32_t segments;
    uint32_t parity_bits;
} nr_sizes;

/* For a shape with a chain, whose sizes it checks. */
polarcons_status nr_sizes_of(const polarcons_shape *shape, nr_sizes *sizes);

#endif
