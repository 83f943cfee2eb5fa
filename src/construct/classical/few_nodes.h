/* The cheapest mask within a budget of nodes, exactly. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_FEW_NODES_H
#define POLARCONS_CONSTRUCT_CLASSICAL_FEW_NODES_H

#include "code/nodes.h"

/* The fewest nodes of a mask of so many bits, which `frame` must have room for. */
polarcons_status few_nodes_least(const polarcons_code *frame, uint32_t bits,
                                 const node_budget *budget, uint32_t *least);

/* The mask[n] with the least sum of costs[n], which are as classical_costs gives them. If none
 * keeps to the budget, the cheapest of those with the fewest nodes. */
polarcons_status few_nodes_choose(const polarcons_code *frame, const double *costs, uint32_t bits,
                                  const node_budget *budget, uint8_t *mask);

#endif
