/* The rivals of a search's result. A polynomial that was chosen for one mask is no better than
 * chance on another, so where ours was chosen, each rival chooses too. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_RIVALS_H
#define POLARCONS_CONSTRUCT_SEARCH_RIVALS_H

#include "construct/search/race.h"

/* 5G's sequence comes with its own rate matching. */
polarcons_shape rival_nr_shape(polarcons_shape shape);

/* The sequence is no fair rival where 5G sends something else in its place, nor without the CRC
 * that it was made to be list decoded with. */
bool rival_nr_is_fair(const construction *job, const polarcons_shape *shape);

/* The shape of 5G's rival to `ours`: with our CRC, or with the best polynomial of its length. That
 * races in the empty race `r`, and leaves it empty. */
polarcons_status rival_nr_choose(construction *job, race *r, const polarcons_code *ours,
                                 bool any_polynomial, polarcons_shape *shape);

/* The code is null if 5G's sequence cannot serve the shape, or the decoder its chain. */
polarcons_status rival_nr_create(const construction *job, const polarcons_shape *shape,
                                 polarcons_code **code);

/* Gives a code the best polynomial for its mask, likewise. */
polarcons_status rival_choose_crc(construction *job, race *r, polarcons_code *code);

#endif
