/* The constructions that need no sampling. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_CLASSICAL_H
#define POLARCONS_CONSTRUCT_CLASSICAL_CLASSICAL_H

#include "code/nodes.h"
#include "code/nr/nr.h"
#include "run/options.h"

typedef struct {
    polarcons_method method;          /* GA, TV, Bhattacharyya, 5G, PW, RM or RM-polar */
    const polarcons_channel *channel; /* 5G, PW and RM need none */
    uint32_t dimension;               /* message and CRC bits; only RM-polar depends on it */
    uint32_t tv_alphabet;             /* 0 for the default */
    bit_sequence sequence;            /* for 5G; empty for the standard's */
    node_budget budget;               /* for the mask of a method that has costs */
} classical_recipe;

/* order[n], most reliable first, barred bits last. `frame` gives the length and the rate matching;
 * its mask is not read. */
polarcons_status classical_order(const polarcons_code *frame, const classical_recipe *recipe,
                                 uint32_t *order);

/* mask[n]: the first recipe->dimension bits of that order, or if those have too many nodes the
 * cheapest that have not. */
polarcons_status classical_mask(const polarcons_code *frame, const classical_recipe *recipe,
                                uint8_t *mask);

/* costs[n]: each bit's chance to be SC's first error, by GA, TV or Bhattacharyya, over that of the
 * last bit that the method takes. Barred bits cost infinity. */
polarcons_status classical_costs(const polarcons_code *frame, const classical_recipe *recipe,
                                 double *costs);

/* order[n] by falling score; among equals the higher index first; barred bits last. */
polarcons_status order_by_score(const polarcons_code *frame, const double *score, uint32_t *order);

#endif
