/* The search for an ensemble, which gains only on a mask with symmetry. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_SYMMETRIC_H
#define POLARCONS_CONSTRUCT_SEARCH_SYMMETRIC_H

#include "construct/search/finalists.h"

/* Races such masks against c->code, whose BLER is about `bler`. The race is empty before and after.
 */
polarcons_status symmetric_improve(construction *job, finalists *c, double *bler);

#endif
