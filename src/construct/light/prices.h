/* Which words a search counts as light, and what each adds to the BLER. */
#ifndef POLARCONS_CONSTRUCT_LIGHT_PRICES_H
#define POLARCONS_CONSTRUCT_LIGHT_PRICES_H

#include "construct/construction.h"

typedef struct {
    uint32_t max_weight;
    const double *costs; /* [max_weight + 1] */
} word_prices;

/* How much of the union bound of the code's lightest words comes true, since their errors overlap.
 * It is 0 if they are too many to tell. */
polarcons_status prices_true_share(construction *job, const polarcons_code *code, double bler,
                                   double *share);

/* For codes of about this BLER at the construction's channel. Check the arena for failure. */
word_prices prices_create(const construction *job, uint32_t length, double bler, double share,
                          arena *memory);

#endif
