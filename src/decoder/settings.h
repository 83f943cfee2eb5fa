/* The members of polarcons_decoder, as rows of the table of options. */
#ifndef POLARCONS_DECODER_SETTINGS_H
#define POLARCONS_DECODER_SETTINGS_H

#include "run/options.h"
#include "support/common.h"

/* The LLR of a bit that is known for certain. It exceeds any LLR that a channel gives, yet 2^40
 * such values add up without overflow. */
#define KNOWN_LLR 1e18F

typedef enum {
    SETTING_LIST_SIZE,
    SETTING_FLIPS,
    SETTING_ALPHA,
    SETTING_ITERATIONS,
    SETTING_SCALE,
    SETTING_CHANNEL_BITS, /* the widths come last */
    SETTING_INTERNAL_BITS,
    SETTING_FRACTION_BITS,
    SETTING_METRIC_BITS,
    NUMERIC_SETTINGS,
    SETTING_FLIP_SET = NUMERIC_SETTINGS,
    SETTINGS
} decoder_setting;

static inline option_id setting_option(decoder_setting setting) {
    return (option_id)(OPTION_LIST_SIZE + setting);
}

static inline bool setting_is_width(decoder_setting setting) {
    return setting >= SETTING_CHANNEL_BITS && setting < NUMERIC_SETTINGS;
}

static inline double setting_get(const polarcons_decoder *decoder, decoder_setting setting) {
    return option_get(setting_option(setting), decoder).real;
}

static inline void setting_put(polarcons_decoder *decoder, decoder_setting setting, double value) {
    option_put(setting_option(setting), decoder, (option_value){NULL, (uint64_t)value, value});
}

/* The range of a decoder's numbers. Fixed-point values are stored in floats as whole multiples of
 * `unit`. Floats hold their sums exactly, and the LLRs keep their natural scale. In floating point,
 * `unit` is 0 and the limits are infinite. */
typedef struct {
    float unit;
    float channel, internal, metric; /* the greatest values */
} number_limits;

number_limits decoder_limits(const polarcons_decoder *decoder);

#endif
