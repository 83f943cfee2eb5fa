/* The search for a decoder that says only which frames fail. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_BLIND_H
#define POLARCONS_CONSTRUCT_SEARCH_BLIND_H

#include "construct/search/finalists.h"

/* Improves c->code, whose BLER is about `bler`, and sets c->proxy. The race is empty before and
 * after. */
polarcons_status blind_improve(construction *job, finalists *c, double *bler);

/* Runs the race, and makes the winner c->code. Only the winner stays in the race. It keeps its
 * samples unless the channel has moved. */
polarcons_status blind_settle(construction *job, finalists *c, double replicas, double *bler);
/* Empties the race, and moves to where c->code meets any target. */
polarcons_status blind_finish(construction *job, finalists *c, double *bler);

#endif
