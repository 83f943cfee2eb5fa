/* Error rates that have a formula. */
#ifndef POLARCONS_TESTS_CLOSED_FORMS_H
#define POLARCONS_TESTS_CLOSED_FORMS_H

#include "polarcons.h"

#include <math.h>

static inline double ways_to_choose(uint32_t n, uint32_t k) {
    double ways = 1;
    for (uint32_t i = 0; i < k; i++) {
        ways *= (double)(n - i) / (i + 1);
    }
    return ways;
}

/* One bit sent n times. A tie is wrong half the time. */
static inline double repetition_bler(uint32_t n, polarcons_channel_kind kind, double point) {
    const double snr = pow(10, point / 10);
    double sum = 0;
    if (kind == POLARCONS_BSC) {
        for (uint32_t e = (n + 1) / 2; e <= n; e++) {
            sum +=
                ways_to_choose(n, e) * pow(point, e) * pow(1 - point, n - e) / (2 * e == n ? 2 : 1);
        }
    } else if (kind == POLARCONS_RAYLEIGH) { /* maximal-ratio combining of n branches */
        const double single = (1 - sqrt(snr / (1 + snr))) / 2;
        for (uint32_t k = 0; k < n; k++) {
            sum += pow(single, n) * ways_to_choose(n - 1 + k, k) * pow(1 - single, k);
        }
    } else {
        sum = kind == POLARCONS_BEC ? pow(point, n) / 2 : erfc(sqrt(n * snr)) / 2;
    }
    return sum;
}

#endif
