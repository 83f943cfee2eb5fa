/* The constructions that rank bits by sampled error probabilities. */
#ifndef POLARCONS_CONSTRUCT_GREEDY_GREEDY_H
#define POLARCONS_CONSTRUCT_GREEDY_GREEDY_H

#include "construct/construction.h"

/* `method` is greedy, greedy-literal or MC. Each estimate rests on about `errors` errors. */
polarcons_status greedy_construct(construction *job, const polarcons_shape *shape,
                                  polarcons_method method, uint64_t errors, polarcons_code **code);

#endif
