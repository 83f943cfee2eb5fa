#ifndef POLARCONS_DECODER_SETTINGS_H
#define POLARCONS_DECODER_SETTINGS_H

#include "support/common.h"

/* Beyond any LLR that a channel gives, yet 2^40 of them add up without overflow. */
#define KNOWN_LLR 1e18F

/* Checks a caller's decoder, of any version, and copies it. Null means the defaults. */
polarcons_status decoder_import(const polarcons_decoder *given, bool has_crc,
                                polarcons_decoder *decoder);

static inline bool decoder_has_list(const polarcons_decoder *decoder) {
    return decoder->kind == POLARCONS_SCL || decoder->kind == POLARCONS_ASCL;
}

/* Whether it runs SC first, and more only when the CRC fails. */
static inline bool decoder_retries(const polarcons_decoder *decoder) {
    return decoder->kind == POLARCONS_DSCF || decoder->kind == POLARCONS_ASCL;
}

/* The decoder whose LLRs the paper's estimator reads: SC for DSCF, and SCL for adaptive SCL. */
polarcons_decoder decoder_without_retries(const polarcons_decoder *decoder);
/* SC in the same arithmetic. */
polarcons_decoder decoder_as_sc(const polarcons_decoder *decoder);

/* In floats, fixed point is whole multiples of `unit`: they hold all such sums exactly, and LLRs
 * keep their scale. Floating point has the unit 0, and no limits. */
typedef struct {
    float unit;
    float channel, internal, metric; /* the greatest values */
} number_limits;

number_limits decoder_limits(const polarcons_decoder *decoder);

#endif
