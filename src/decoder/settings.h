/* The members of polarcons_decoder as a table, which drives options, JSON and checks. */
#ifndef POLARCONS_DECODER_SETTINGS_H
#define POLARCONS_DECODER_SETTINGS_H

#include "support/common.h"

/* Beyond any LLR that a channel gives, yet 2^40 of them add up without overflow. */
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

typedef struct {
    const char *field, *option;
    size_t offset;
    double least, most;
    bool is_real;
    bool is_width; /* of fixed point */
} setting_row;

extern const setting_row setting_table[SETTINGS];

double setting_get(const polarcons_decoder *decoder, decoder_setting setting);
void setting_put(polarcons_decoder *decoder, decoder_setting setting, double value);

/* In floats, fixed point is whole multiples of `unit`: they hold all such sums exactly, and LLRs
 * keep their scale. Floating point has the unit 0, and no limits. */
typedef struct {
    float unit;
    float channel, internal, metric; /* the greatest values */
} number_limits;

number_limits decoder_limits(const polarcons_decoder *decoder);

#endif
