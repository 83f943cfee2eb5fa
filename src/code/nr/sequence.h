/* Reliability sequences, and that of the standard. */
#ifndef POLARCONS_CODE_NR_SEQUENCE_H
#define POLARCONS_CODE_NR_SEQUENCE_H

#include "support/common.h"

/* Every index below the length, least reliable first. Shorter codes skip what they lack. */
typedef struct {
    const uint32_t *bits;
    uint32_t length;
} bit_sequence;

enum { NR_SEQUENCE_LENGTH = 1024 };

bit_sequence nr_sequence(void);

/* The caller's, once it is checked; or else the standard's. */
polarcons_status sequence_of_options(const polarcons_options *options, bit_sequence *sequence);

#endif
