/* Ranks the bits of one length, from its largest code down to its smallest. */
#ifndef POLARCONS_CONSTRUCT_SEQUENCE_DESCENT_H
#define POLARCONS_CONSTRUCT_SEQUENCE_DESCENT_H

#include "construct/sequence/nesting.h"

/* The size at which sampling starts: a little above the range, to get away from the formula. */
uint32_t descent_start(const nested_length *family);

/* About how many decodes a step takes. */
double descent_step_cost(const construction *job, uint32_t n);

/* Fills in the family's sets and what follows them. */
polarcons_status descent_run(construction *job, nested_length *family);

#endif
