/* What the best code of 2^k words and length n can do: the meta-converse and the random-coding
 * union bound of Polyanskiy, Poor and Verdu. Each is a link's `bound`, for 1 <= k <= n. */
#ifndef POLARCONS_LINK_BOUNDS_BOUNDS_H
#define POLARCONS_LINK_BOUNDS_BOUNDS_H

#include "link/link.h"

double bec_bound(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k);
double bsc_bound(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k);
double gaussian_bound(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k);

/* The point at which a bound is `bler`; NaN if there is none. */
polarcons_status bound_point(const link_type *link, bound_kind kind, uint32_t n, uint32_t k,
                             double bler, double *point);

#endif
