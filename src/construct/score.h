/* The figures that a construction reports, all from fresh samples. */
#ifndef POLARCONS_CONSTRUCT_SCORE_H
#define POLARCONS_CONSTRUCT_SCORE_H

#include "construct/construction.h"

#include <math.h>

/* A quality on the scale of gains; see polarcons_report. */
polarcons_status score_quality_in_db(const construction *job, double quality, double *db);

/* The BLER at the construction's channel, which with a target first moves to where the code reaches
 * it. `estimate` may be null. */
polarcons_status score_code(construction *job, const polarcons_code *code, polarcons_report *report,
                            polarcons_bler *estimate);

typedef struct {
    double bler;
    double gain_db, gain_margin_db; /* ours over the rival; NaN where there is no such thing */
    bool beaten, better;            /* the rival, by more than the sampling error */
} comparison;

#define NO_COMPARISON ((comparison){NAN, NAN, NAN, false, false})

/* `own` is our code's estimate at the construction's channel. A null rival gives NaNs, and one that
 * is not `fair` gets a gain only if it wins. */
polarcons_status score_rival(construction *job, const polarcons_code *rival, bool fair,
                             const polarcons_bler *own, comparison *result);

#endif
