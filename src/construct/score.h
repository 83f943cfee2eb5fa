/* The figures that a construction reports of its own code, all from fresh samples. */
#ifndef POLARCONS_CONSTRUCT_SCORE_H
#define POLARCONS_CONSTRUCT_SCORE_H

#include "construct/construction.h"

/* A quality on the scale of gains; see polarcons_report. */
polarcons_status score_quality_in_db(const construction *job, double quality, double *db);

/* The BLER at the construction's channel, which with a target first moves to where the code reaches
 * it. `estimate` may be null. */
polarcons_status score_code(construction *job, const polarcons_code *code, polarcons_report *report,
                            polarcons_bler *estimate);

#endif
