/* Tempering: levels that all hold the failing frames, each under milder noise than the last. */
#ifndef POLARCONS_ESTIMATE_RARE_COOLING_H
#define POLARCONS_ESTIMATE_RARE_COOLING_H

#include "estimate/rare/pilot.h"

/* Heats the noise until frames within `bound` are common, and cools those to the channel's own. The
 * ladder has just its top level on entry. If no such frame turns up it stays so, for a margin to go
 * on from; without a margin, its guess is then a bound. */
polarcons_status cooling_plan(pilot *p, distance bound, ladder *result);

#endif
