/* The default method: the best of the greedy and the classical codes, improved on its true BLER. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_REFINE_H
#define POLARCONS_CONSTRUCT_SEARCH_REFINE_H

#include "construct/construction.h"

/* Searches for a code and always scores it, because a starting point that scores better replaces
 * the result. */
polarcons_status refine_construct(construction *job, const polarcons_shape *shape,
                                  polarcons_code **code, polarcons_report *report,
                                  polarcons_bler *estimate);

/* Like refine_construct, without the scoring. The caller destroys the code whatever the status. */
polarcons_status refine_search(construction *job, const polarcons_shape *shape,
                               polarcons_code **code);

#endif
