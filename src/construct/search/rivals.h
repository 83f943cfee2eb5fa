/* Builds the rivals of a search's result. A CRC polynomial that was chosen for one mask is no
 * better than a random one on another mask. If our polynomial was searched for, each rival
 * therefore gets a search too. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_RIVALS_H
#define POLARCONS_CONSTRUCT_SEARCH_RIVALS_H

#include "construct/search/race.h"

/* 5G's sequence comes with its own rate matching. */
polarcons_shape rival_nr_shape(polarcons_shape shape);

/* Whether 5G's sequence is a fair rival at this shape. It is unfair if the standard sends a
 * different code at this size. It is also unfair if the decoder uses a CRC and the shape's CRC is
 * shorter than any of 5G's, because the sequence was designed for CRC-aided lists. */
bool rival_nr_is_fair(const construction *job, const polarcons_shape *shape);

/* Gives the shape of the 5G rival to `ours`. The rival has our CRC, or with `any_polynomial` the
 * best polynomial of the same length. The race `r` is empty before and after. */
polarcons_status rival_nr_choose(construction *job, race *r, const polarcons_code *ours,
                                 bool any_polynomial, polarcons_shape *shape);

/* The code is null if 5G's sequence cannot serve the shape, or if the code has parity bits that the
 * decoder does not support. */
polarcons_status rival_nr_create(const construction *job, const polarcons_shape *shape,
                                 polarcons_code **code);

/* Gives a code the best CRC polynomial for its mask. The race `r` is empty before and after. */
polarcons_status rival_choose_crc(construction *job, race *r, polarcons_code *code);

#endif
