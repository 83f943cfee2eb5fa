/* The search for a decoder that says only which frames fail. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_BLIND_H
#define POLARCONS_CONSTRUCT_SEARCH_BLIND_H

#include "construct/search/finalists.h"

/* Improves on c->code, whose BLER is about `bler`, and names its proxy. The race is empty before
 * and after. */
polarcons_status blind_improve(construction *job, finalists *c, double *bler);

/* Runs the race, and makes its winner c->code. That stays in alone, with its samples unless the
 * point has moved. */
polarcons_status blind_settle(construction *job, finalists *c, double replicas, double *bler);
/* Empties the race, and moves to where c->code meets any target. */
polarcons_status blind_finish(construction *job, finalists *c, double *bler);

#endif
