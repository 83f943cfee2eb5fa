/* What a finished sequence gains over its rival, on fresh samples. */
#ifndef POLARCONS_CONSTRUCT_SEQUENCE_APPRAISAL_H
#define POLARCONS_CONSTRUCT_SEQUENCE_APPRAISAL_H

#include "construct/sequence/nesting.h"

/* About how many decodes it takes. */
double appraisal_cost(const construction *job, const nested_length *family);

polarcons_status appraisal_run(construction *job, const nested_length *family,
                               polarcons_sequence_report *report);

#endif
