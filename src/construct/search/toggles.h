/* Improves parity rows on the path loss, one source at a time. Under a short list, one source in
 * the right row can drop a wrong path just before the place where the sent one is lost most. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_TOGGLES_H
#define POLARCONS_CONSTRUCT_SEARCH_TOGGLES_H

#include "construct/light/tuner.h"

/* `code` gives the shape. `bler` is roughly the draft's, before and after. */
polarcons_status toggles_improve(construction *job, const polarcons_code *code, tuner *t, draft *d,
                                 double *bler);

#endif
