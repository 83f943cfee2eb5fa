/* Terms of the bounds' sums, as logarithms. */
#ifndef POLARCONS_LINK_BOUNDS_TERMS_H
#define POLARCONS_LINK_BOUNDS_TERMS_H

#include "support/common.h"

#include <math.h>

static inline double log_sum(double a, double b) {
    return isinf(a) || isinf(b) ? fmax(a, b) : fmax(a, b) + log1p(exp(-fabs(a - b)));
}

/* The words other than the sent one. */
static inline double log_rivals(uint32_t k) {
    return k * M_LN2 + log1p(-exp2(-(double)k));
}

/* From n choose i to n choose i + 1. */
static inline double log_more_ways(uint32_t n, uint32_t i) {
    return i < n ? log((double)(n - i) / (i + 1)) : 0;
}

#endif
