/* Improves a mask on the true BLER, by exchanging frozen and information bits. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_EXCHANGE_H
#define POLARCONS_CONSTRUCT_SEARCH_EXCHANGE_H

#include "construct/design.h"

/* `bler` is roughly the code's at the design's channel, before and after. */
polarcons_status exchange_improve(design *d, polarcons_code *code, double *bler);

#endif
