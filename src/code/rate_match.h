/* Which bits of the mother codeword are sent, and in which order. */
#ifndef POLARCONS_CODE_RATE_MATCH_H
#define POLARCONS_CODE_RATE_MATCH_H

#include "code/code.h"

enum { NR_MAX_TRANSMITTED = 8192 };

/* For a shape whose length is within the limits, and whose dimension is within its length. */
uint32_t mother_length(const polarcons_shape *shape);

/* Fills the pattern and the zeroed `barred` and `shortened` from the code's shape and n. */
void rate_match_apply(polarcons_code *code);

/* Reorders the pattern. */
polarcons_status pattern_interleave(polarcons_code *code, polarcons_interleaver interleaver);

/* A rate matching lines up the n mother positions, and drops the head or the tail of that line.
 * This is the position at one place of the line. */
uint32_t line_position(polarcons_rate_match rate_match, uint32_t n, uint32_t place);

#endif
