/* How TS 38.212 cuts a payload into polar blocks. */
#ifndef POLARCONS_CODE_NR_SIZES_H
#define POLARCONS_CODE_NR_SIZES_H

#include "support/common.h"

typedef struct {
    polarcons_shape block; /* of one segment; its message has the filler or the padding */
    uint32_t segments;
    uint32_t parity_bits;
} nr_sizes;

/* For a shape with a chain, whose sizes it checks. */
polarcons_status nr_sizes_of(const polarcons_shape *shape, nr_sizes *sizes);

#endif
