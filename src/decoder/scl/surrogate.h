/* Cheaper frames, for where they only steer: a search, or the chains of a run in which the caller's
 * own decoder has the last word. Neither shifts a BLER by more than a few percent. */
#ifndef POLARCONS_DECODER_SCL_SURROGATE_H
#define POLARCONS_DECODER_SCL_SURROGATE_H

#include "run/call.h"

/* From now on no estimate is reported, until the caller clears run->choosing. Lists are rough, and
 * chains blend with pooled numbers. */
void rough_begin(call_state *run);

/* A min-sum list becomes one in fixed point that is too fine to differ much, and fits 16-bit lanes.
 * Any other decoder stays as it is. */
polarcons_decoder rough_decoder(const scenario *scene);

static inline bool has_rough_decoder(const scenario *scene) {
    return rough_decoder(scene).arithmetic != scene->decoder->arithmetic;
}

#endif
