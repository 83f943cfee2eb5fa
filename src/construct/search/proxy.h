/* A proxy is a built-in SC or list decoder that stands in for a decoder without a margin, in the
 * steps of a search that need a margin. */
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
/* Restores the construction's decoder, options and point. Passes on `status`, the result of the
 * work done with the proxy. */
polarcons_status proxy_end(construction *job, const proxy_turn *turn, polarcons_status status);

#endif
