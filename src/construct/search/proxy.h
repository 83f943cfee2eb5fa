/* A built-in list that stands in for a decoder without a margin, where a search needs one. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_PROXY_H
#define POLARCONS_CONSTRUCT_SEARCH_PROXY_H

#include "construct/construction.h"

enum { LONGEST_PROXY = 32 };

/* The list size, with 1 for SC, whose count of errors is nearest to the decoder's. */
polarcons_status proxy_choose(construction *job, const polarcons_code *code, uint32_t *list_size);

/* What the construction was before the proxy took over. */
typedef struct {
    decoder_setup decoder;
    polarcons_options options;
    crossing at;
    uint32_t unresolved_bits;
} proxy_turn;

proxy_turn proxy_begin(construction *job, uint32_t list_size);
/* Passes on the `status` of the proxy's work. */
polarcons_status proxy_end(construction *job, const proxy_turn *turn, polarcons_status status);

#endif
