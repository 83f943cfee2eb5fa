/* Searches the mask and the parity bits together. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_PARITY_H
#define POLARCONS_CONSTRUCT_SEARCH_PARITY_H

#include "construct/search/race.h"

/* Whether it was asked for, and can help: a decoder with one path has failed at its first wrong
 * bit. */
bool parity_is_wanted(const construction *job);

/* Finds a code of `shape`, which has the pattern of `plain`. That one has about this BLER at the
 * construction's channel. The race is empty before and after. */
polarcons_status parity_search(construction *job, race *r, const polarcons_shape *shape,
                               const polarcons_code *plain, double bler, polarcons_code **code);

#endif
