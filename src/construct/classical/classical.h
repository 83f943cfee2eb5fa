/* The constructions that need no samples. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_CLASSICAL_H
#define POLARCONS_CONSTRUCT_CLASSICAL_CLASSICAL_H

#include "code/code.h"
#include "code/nodes.h"
#include "code/nr/nr.h"
#include "decoder/settings.h"
#include "run/options.h"
#include "support/common.h"

/* ---- classical.c ---- */

typedef struct {
    polarcons_method method;          /* one that is a formula */
    const polarcons_channel *channel; /* 5G, PW and RM need none */
    uint32_t dimension;               /* message and CRC bits; only RM-polar depends on it */
    uint32_t tv_alphabet;             /* 0 for the default */
    bit_sequence sequence;            /* for 5G; empty for the standard's */
    node_budget budget;               /* for the mask of a method that has costs */
    const polarcons_decoder *decoder; /* DE takes its arithmetic; null for min-sum */
    double *error_sum; /* optional, for a method with costs: receives the sum of the mask's costs */
} classical_recipe;

/* order[n], most reliable first, barred bits last. `frame` gives the length and the rate matching;
 * its mask is not read. */
polarcons_status classical_order(const polarcons_code *frame, const classical_recipe *recipe,
                                 uint32_t *order);

/* Fills mask[n] with the first recipe->dimension bits of classical_order. If that mask exceeds the
 * node budget and the method has costs, the cheapest mask within the budget replaces it. */
polarcons_status classical_mask(const polarcons_code *frame, const classical_recipe *recipe,
                                uint8_t *mask);

/* Fills costs[n] with each bit's probability of being SC's first error, by GA, TV or Bhattacharyya.
 * Costs are relative to the weakest bit that the method selects. Barred bits cost infinity. */
polarcons_status classical_costs(const polarcons_code *frame, const classical_recipe *recipe,
                                 double *costs);

/* order[n] by falling score; among equals the higher index first; barred bits last. */
polarcons_status order_by_score(const polarcons_code *frame, const double *score, uint32_t *order);

/* Each classical method fills score[n] for the mother code's bits; higher is more reliable. */

/* ln(-ln Z), for Arikan's upper bound Z on the bit's Bhattacharyya parameter. */
polarcons_status bhattacharyya_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                      double *score);

/* ln of the mean LLR, if every LLR were normal with a variance of twice its mean. */
polarcons_status gaussian_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                 double *score);

/* ln((1 - P) / P), for an upper bound P on the bit's error probability given the earlier bits. An
 * `alphabet` of 0 means the default. */
polarcons_status tal_vardy_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                  uint32_t alphabet, double *score);

/* ln((1 - P) / P), for the bit's error probability P under min-sum SC with these limits, given the
 * earlier bits. */
polarcons_status min_sum_scores(const polarcons_code *frame, const polarcons_channel *channel,
                                number_limits limits, double *score);

/* ---- orbits.c ---- */

/* The cheapest mask with a given symmetry. */

/* Looks for a cheap mask[n] with `bits` ones that is closed under the partial order, and under
 * permutations of the index digits within each block. If bit d of `joined` is set, digits d and d +
 * 1 belong to the same block. Bits of infinite cost stay frozen, and the partial order ignores
 * them. Returns POLARCONS_BAD_DIMENSION if a short search finds no mask. */
polarcons_status orbits_choose_mask(const double *costs, uint32_t n, uint32_t joined, uint32_t bits,
                                    uint8_t *mask);

/* ---- few_nodes.c ---- */

/* The cheapest mask within a budget of nodes, exactly. */

/* Finds the fewest nodes that a mask with `bits` ones can have. `frame` must have at least `bits`
 * bits that are not barred. */
polarcons_status few_nodes_least(const polarcons_code *frame, uint32_t bits,
                                 const node_budget *budget, uint32_t *least);

/* Finds the mask[n] within the budget that has the least sum of costs[n], as given by
 * classical_costs. If no mask meets the budget, it finds the cheapest of the masks with the fewest
 * nodes. */
polarcons_status few_nodes_choose(const polarcons_code *frame, const double *costs, uint32_t bits,
                                  const node_budget *budget, uint8_t *mask);

#endif
