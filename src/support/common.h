/* Small things that every part of the library needs. */
#ifndef POLARCONS_SUPPORT_COMMON_H
#define POLARCONS_SUPPORT_COMMON_H

#include "polarcons.h"

/* Returns any status but success to the caller. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const polarcons_status try_status = (call);                                                \
        if (try_status != POLARCONS_OK) {                                                          \
            return try_status;                                                                     \
        }                                                                                          \
    } while (0)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

static inline bool estimator_samples(polarcons_estimator estimator) {
    return estimator == POLARCONS_RARE || estimator == POLARCONS_TEMPER;
}

/* Whether the estimate is only a bound, so that just the ends of its interval are meaningful. */
static inline bool estimate_is_bound(const polarcons_bler *estimate) {
    return estimate->stop == POLARCONS_FLOOR || estimate->stop == POLARCONS_UNMIXED;
}

/* The least m with 2^m >= value. */
uint32_t ceil_log2(uint32_t value);

#endif
