/* The search for a decoder that says only which frames fail. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_BLIND_H
#define POLARCONS_CONSTRUCT_SEARCH_BLIND_H

#include "construct/search/finalists.h"

/* Improves on c->code, whose BLER is about `bler`, and names its proxy. The race is empty before
 * and after. */
polarcons_status blind_improve(construction *job, finalists *c, double *bler);

#endif
