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
    sized_init(decoder, size, &DEFAULTS);
}

#define MEMBER(name, option) #name, option, offsetof(polarcons_decoder, name)
const setting_row setting_table[SETTINGS] = {
    {MEMBER(list_size, "-L"), 1, POLARCONS_MAX_LIST_SIZE, false, false},
    {MEMBER(flips, "--flips"), 0, POLARCONS_MAX_FLIPS, false, false},
    {MEMBER(alpha, "--alpha"), 1e-3, 1e3, true, false},
    {MEMBER(iterations, "--iterations"), 1, POLARCONS_MAX_ITERATIONS, false, false},
    {MEMBER(scale, "--scale"), 0.1, 1, true, false},
    {MEMBER(channel_bits, "--channel-bits"), 2, 16, false, true},
    {MEMBER(internal_bits, "--internal-bits"), 2, 16, false, true},
    {MEMBER(fraction_bits, "--fraction-bits"), 0, 8, false, true},
    {MEMBER(metric_bits, "--metric-bits"), 4, 16, false, true},
    {MEMBER(flip_set, "--flip-set"), 0, 0, false, false}};

double setting_get(const polarcons_decoder *decoder, decoder_setting setting) {
    const void *member = (const char *)decoder + setting_table[setting].offset;
    return setting_table[setting].is_real ? *(const double *)member : *(const uint32_t *)member;
}

void setting_put(polarcons_decoder *decoder, decoder_setting setting, double value) {
    void *member = (char *)decoder + setting_table[setting].offset;
    if (setting_table[setting].is_real) {
        *(double *)member = value;
    } else {
        *(uint32_t *)member = (uint32_t)value;
    }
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
