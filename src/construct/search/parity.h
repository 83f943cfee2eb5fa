/* Searches the mask and the parity bits together. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_PARITY_H
#define POLARCONS_CONSTRUCT_SEARCH_PARITY_H

#include "construct/light/tuner.h"
#include "construct/search/race.h"

/* Whether it was asked for, and can help: a decoder with one path has failed at its first wrong
 * bit. */
bool parity_is_wanted(const construction *job);

/* Finds a code of `shape`, which has the pattern of `plain`. That one has about this BLER at the
 * construction's channel. The race is empty before and after. */
polarcons_status parity_search(construction *job, race *r, const polarcons_shape *shape,
                               const polarcons_code *plain, double bler, polarcons_code **code);

/* Improves parity rows on the path loss, one source at a time. Under a short list, one source in
 * the right row can drop a wrong path just before the place where the sent one is lost most.
 * `code` gives the shape. `bler` is roughly the draft's, before and after. */
polarcons_status toggles_improve(construction *job, const polarcons_code *code, tuner *t, draft *d,
                                 double *bler);

#endif
