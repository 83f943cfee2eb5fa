/* Builds the code of a 5G chain. */
#ifndef POLARCONS_CODE_NR_CHAIN_H
#define POLARCONS_CODE_NR_CHAIN_H

#include "code/code.h"
#include "code/nr/sequence.h"

/* For a shape that shape_read has passed. Destroy the code whatever the status. */
polarcons_status chain_create(const polarcons_shape *shape, bit_sequence sequence,
                              polarcons_code **created);

#endif
