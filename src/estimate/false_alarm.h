/* How often pure noise passes the CRC. */
#ifndef POLARCONS_ESTIMATE_FALSE_ALARM_H
#define POLARCONS_ESTIMATE_FALSE_ALARM_H

#include "estimate/scenario.h"

/* The scenario's link is silent. */
polarcons_status false_alarm_estimate(call_state *run, const scenario *scene,
                                      polarcons_bler *result);

#endif
