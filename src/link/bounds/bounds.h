/* What the best code of a size can reach. */
#ifndef POLARCONS_LINK_BOUNDS_BOUNDS_H
#define POLARCONS_LINK_BOUNDS_BOUNDS_H

#include "link/link.h"
#include "support/common.h"

#include <math.h>

/* ---- bounds.c ---- */

double bec_bound(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k);
double bsc_bound(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k);
double gaussian_bound(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k);

/* The point at which a bound is `bler`; NaN if there is none. */
polarcons_status bound_point(const link_type *link, bound_kind kind, uint32_t n, uint32_t k,
                             double bler, double *point);

/* Terms of the bounds' sums, as logarithms. */

static inline double log_sum(double a, double b) {
    return isinf(a) || isinf(b) ? fmax(a, b) : fmax(a, b) + log1p(exp(-fabs(a - b)));
}

/* ln(2^k - 1), for the words other than the sent one. */
static inline double log_other_words(uint32_t k) {
    return k * M_LN2 + log1p(-exp2(-(double)k));
}

/* ln of the ratio of (n choose i + 1) to (n choose i). */
static inline double log_more_ways(uint32_t n, uint32_t i) {
    return i < n ? log((double)(n - i) / (i + 1)) : 0;
}

#endif
