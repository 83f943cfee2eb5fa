/* Searches the mask and the parity bits together. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_PARITY_H
#define POLARCONS_CONSTRUCT_SEARCH_PARITY_H

#include "construct/light/tuner.h"
#include "construct/search/race.h"

/* Whether parity bits were asked for and can help. They help only a list decoder, because a decoder
 * with one path has already failed at its first wrong bit. */
bool parity_is_wanted(const construction *job);

/* Finds a code of `shape` with parity bits. `plain` is a code without parity bits that has the same
 * rate matching, and a BLER of about `bler` at the construction's channel. The race is empty before
 * and after. */
polarcons_status parity_search(construction *job, race *r, const polarcons_shape *shape,
                               const polarcons_code *plain, double bler, polarcons_code **code);

/* Toggles single sources in the parity rows so that the list loses the sent path less often. With a
 * short list, one source in the right row can remove a wrong path just before the bit at which the
 * sent path is most often lost. `code` gives the shape. `bler` holds the draft's rough BLER, and is
 * updated. */
polarcons_status toggles_improve(construction *job, const polarcons_code *code, tuner *t, draft *d,
                                 double *bler);

#endif
