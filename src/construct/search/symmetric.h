/* The search for an automorphism ensemble decoder, which gains only on a symmetric mask. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_SYMMETRIC_H
#define POLARCONS_CONSTRUCT_SEARCH_SYMMETRIC_H

#include "construct/search/finalists.h"

/* Races symmetric masks against c->code, whose BLER is about `bler`. The race is empty before and
 * after. */
polarcons_status symmetric_improve(construction *job, finalists *c, double *bler);

#endif
