/* Sets a rival against a scored code, on fresh samples: its BLER there, and the gain in dB. */
#ifndef POLARCONS_CONSTRUCT_RIVAL_H
#define POLARCONS_CONSTRUCT_RIVAL_H

#include "construct/construction.h"

#include <math.h>

typedef struct {
    double bler;
    double gain_db, gain_margin_db; /* ours over the rival; NaN where there is no such thing */
    bool beaten, better;            /* the rival, by more than the sampling error */
} comparison;

#define NO_COMPARISON ((comparison){NAN, NAN, NAN, false, false})

/* `own` is our code's estimate at the construction's channel. A null `code` gives NaNs, and one
 * that is not `fair` gets a gain only if it wins. */
polarcons_status rival_score(construction *job, const polarcons_code *code, bool fair,
                             const polarcons_bler *own, comparison *result);

#endif
