/* Choosing the rate matching and the CRC. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_SHAPES_H
#define POLARCONS_CONSTRUCT_SEARCH_SHAPES_H

#include "construct/search/race.h"

enum { MOST_PATTERNS = 5 };

/* Lists and counts the shapes that `shape` allows. With automatic rate matching, there is one for
 * each pattern that can hold the bits. Otherwise `shape` is the only one. */
uint32_t shape_variants(const polarcons_shape *shape, polarcons_shape variants[MOST_PATTERNS]);

/* Each races a few classical masks for every choice in the empty race `r`, and leaves it empty. */
polarcons_status choose_pattern(construction *job, race *r, polarcons_shape *shape);
polarcons_status choose_crc(construction *job, race *r, polarcons_shape *shape);

/* Tries other polynomials of the same degree on the code's mask, and keeps the best. */
polarcons_status choose_polynomial(construction *job, race *r, polarcons_code *code, double *bler);

/* The index-th polynomial that a rival may have, or 0 past the last: all that choose_polynomial
 * tries, and all of 5G's. Some come twice. */
uint32_t rival_polynomial(const construction *job, uint32_t bits, uint32_t index);

/* Runs a race among polynomials, as long as that of choose_polynomial. */
polarcons_status race_polynomials(construction *job, race *r, uint32_t *winner);

#endif
