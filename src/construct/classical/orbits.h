/* The cheapest mask with a given symmetry. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_ORBITS_H
#define POLARCONS_CONSTRUCT_CLASSICAL_ORBITS_H

#include "support/common.h"

/* Looks for a mask[n] of so many bits that is closed under the partial order, and under permuting
 * the digits of each block; bit d of `joined` puts digits d and d + 1 in one. Bits of infinite cost
 * stay out of it, and out of the order. POLARCONS_BAD_DIMENSION if a short search finds none. */
polarcons_status orbits_choose_mask(const double *costs, uint32_t n, uint32_t joined, uint32_t bits,
                                    uint8_t *mask);

#endif
