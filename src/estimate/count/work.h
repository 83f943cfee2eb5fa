/* The mean work of a frame. Typical frames decide it, so it is counted whatever the BLER. */
#ifndef POLARCONS_ESTIMATE_COUNT_WORK_H
#define POLARCONS_ESTIMATE_COUNT_WORK_H

#include "estimate/scenario.h"

polarcons_status work_estimate(call_state *run, const scenario *scene, double *work);

#endif
