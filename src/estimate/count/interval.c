/* From counts to rates and their intervals. */
#include "estimate/count/count.h"

#include "support/statistics.h"

#include <math.h>

/* Wilson and Hilferty's quantile of the gamma law, z standard deviations from its middle. */
static double gamma_quantile(double mean, double variance, double z) {
    const double spread = variance / (9 * mean * mean);
    return mean * pow(fmax(0, 1 - spread + z * sqrt(spread)), 3);
}

/* The BER, with Fay and Feuer's gamma interval. A burst is the number of wrong bits in one frame.
 * The upper end allows for one more burst, of the size in which a wrong bit typically lies. That
 * burst is made larger while few errors have been seen. */
static void add_bit_rates(polarcons_bler *r) {
    const double bits = (double)MAX(r->frames, 1) * r->message_bits;
    const double sum = (double)r->bit_errors;
    const double squares = (double)r->bit_error_squares;
    r->ber = sum / bits;
    r->ber_low = 0;
    r->ber_high = r->high;
    if (r->errors > 0) {
        const double variance = fmax(0, squares - sum * sum / (double)r->frames);
        const double burst = squares / sum + r->message_bits / (2.0 * (double)r->errors);
        r->ber_low = fmax(r->low / r->message_bits,
                          gamma_quantile(sum, fmax(variance, burst), -1.96) / bits);
        r->ber_high =
            fmin(r->high, gamma_quantile(sum + burst, variance + burst * burst, 1.96) / bits);
    }
}

polarcons_status polarcons_bler_from_counts(polarcons_bler *result) {
    polarcons_bler r = result != NULL ? *result : (polarcons_bler){0};
    if (result == NULL || r.errors > r.frames || r.undetected_errors > r.errors ||
        r.path_loss_errors > r.errors || r.path_selection_errors > r.errors - r.path_loss_errors) {
        return POLARCONS_BAD_ARGUMENT;
    }
    const double frames = (double)MAX(r.frames, 1);
    const interval range = binomial_interval(r.errors, r.frames);
    r.estimator = POLARCONS_COUNT;
    r.bler = (double)r.errors / frames;
    r.low = range.low;
    r.high = range.high;
    r.path_loss = (double)r.path_loss_errors / frames;
    r.path_selection = (double)r.path_selection_errors / frames;
    r.undetected = (double)r.undetected_errors / frames;
    r.undetected_high = binomial_interval(r.undetected_errors, r.frames).high;
    if (r.message_bits > 0) {
        if (r.bit_errors < r.errors || r.bit_error_squares < r.bit_errors) {
            return POLARCONS_BAD_ARGUMENT;
        }
        add_bit_rates(&r);
    }
    *result = r;
    return POLARCONS_OK;
}

polarcons_bler tally_result(const scenario *scene, const count_order *order, const tally *total) {
    const bool list = scene->decoder->type->has_list;
    polarcons_bler result = {.size = sizeof result,
                             .stop = total->errors >= order->errors ? POLARCONS_REACHED
                                                                    : POLARCONS_FRAME_LIMIT,
                             .frames = total->frames,
                             .errors = total->errors,
                             .path_loss_errors = total->lost,
                             .path_selection_errors = list ? total->errors - total->lost : 0,
                             .undetected_errors = total->undetected};
    (void)polarcons_bler_from_counts(&result);
    if (order->wants & WANT_TRACE) {
        /* Rare frames dominate the mean, so the upper end allows for one more frame whose sum is
         * 1. */
        const double frames = (double)MAX(total->frames, 1);
        const double spread =
            fmax(0, total->soft_squares - total->soft_sum * total->soft_sum / frames);
        result.estimator = POLARCONS_SOFT;
        result.bler = fmin(1, total->soft_sum / frames);
        result.low = fmax(0, result.bler - 1.96 * sqrt(spread) / frames);
        result.high = fmin(1, result.bler + (1 + 1.96 * sqrt(spread + 1)) / frames);
    }
    return result;
}
