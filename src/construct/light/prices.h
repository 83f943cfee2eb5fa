/* Which words a search counts as light, and what each adds to the BLER. */
#ifndef POLARCONS_CONSTRUCT_LIGHT_PRICES_H
#define POLARCONS_CONSTRUCT_LIGHT_PRICES_H

#include "construct/construction.h"

typedef struct {
    uint32_t max_weight;
    const double *costs; /* [max_weight + 1] */
} word_prices;

/* Samples the ratio of the errors that the code's light words really cause to their union bound.
 * The bound is too high because error events overlap. `share` is 0 if the words are too many to
 * list. */
polarcons_status prices_true_share(construction *job, const polarcons_code *code, double bler,
                                   double *share);

/* The prices for codes of about this BLER at the construction's channel. A word's price is its
 * pairwise error probability times `share`. Check the arena for failure. */
word_prices prices_create(const construction *job, uint32_t length, double bler, double share,
                          arena *memory);

#endif
