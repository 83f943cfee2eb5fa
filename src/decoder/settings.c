/* The default settings of a decoder, and the limits that follow from its fixed-point widths. */
#include "decoder/settings.h"

#include <math.h>

static const polarcons_decoder DEFAULTS = {.size = sizeof DEFAULTS,
                                           .list_size = 4,
                                           .flips = 10,
                                           .alpha = 0.3367,
                                           .channel_bits = 6,
                                           .internal_bits = 8,
                                           .fraction_bits = 1,
                                           .metric_bits = 16,
                                           .scale = 0.9375};

void polarcons_decoder_defaults(polarcons_decoder *decoder, size_t size) {
    *decoder = DEFAULTS;
    decoder->size = size;
}

number_limits decoder_limits(const polarcons_decoder *decoder) {
    if (decoder->arithmetic != POLARCONS_FIXED) {
        return (number_limits){0, INFINITY, INFINITY, INFINITY};
    }
    const float unit = 1 / (float)(1U << decoder->fraction_bits);
    return (number_limits){unit, unit * (float)((1U << (decoder->channel_bits - 1)) - 1),
                           unit * (float)((1U << (decoder->internal_bits - 1)) - 1),
                           unit * (float)((1U << decoder->metric_bits) - 1)};
}
