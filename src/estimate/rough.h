/* What a search may do more cheaply, since its estimates only steer it. Neither shifts a BLER by
 * more than a few percent, and both shift those of all candidates alike. */
#ifndef POLARCONS_ESTIMATE_ROUGH_H
#define POLARCONS_ESTIMATE_ROUGH_H

#include "estimate/call.h"

/* From now on no estimate is reported, until the caller clears run->choosing. */
void rough_begin(call_state *run);

/* A min-sum list becomes one in fixed point that is too fine to differ much, and fits 16-bit lanes.
 * Any other decoder stays as it is. */
polarcons_decoder rough_decoder(const scenario *scene);

#endif
