/* Improves a mask on the true BLER, by exchanging frozen and information bits. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_EXCHANGE_H
#define POLARCONS_CONSTRUCT_SEARCH_EXCHANGE_H

#include "construct/light/tuner.h"

typedef struct {
    double bler;  /* the code's rough BLER at the construction's channel; updated */
    double share; /* see prices_true_share; with 0, errors into light words are sampled too */
    bool tunes_rows;
    bool brief; /* only one round */
} exchange_order;

/* `d` is the code's draft, and both change together. */
polarcons_status exchange_improve(construction *job, polarcons_code *code, draft *d,
                                  exchange_order *order);

#endif
