/* Improves a mask on the true BLER, by exchanging frozen and information bits. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_EXCHANGE_H
#define POLARCONS_CONSTRUCT_SEARCH_EXCHANGE_H

#include "construct/construction.h"

/* `bler` is roughly the code's at the construction's channel, before and after. */
polarcons_status exchange_improve(construction *job, polarcons_code *code, double *bler);

#endif
