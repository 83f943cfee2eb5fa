#include "decoder/settings.h"

#include <math.h>

static const polarcons_decoder DEFAULTS = {.size = sizeof DEFAULTS,
                                           .list_size = 4,
                                           .flips = 10,
                                           .alpha = 0.3367,
                                           .channel_bits = 6,
                                           .internal_bits = 8,
                                           .fraction_bits = 1,
                                           .metric_bits = 16};

void polarcons_decoder_defaults(polarcons_decoder *decoder, size_t size) {
    sized_init(decoder, size, &DEFAULTS);
}

static bool widths_fit(const polarcons_decoder *d) {
    return d->channel_bits >= 2 && d->channel_bits <= d->internal_bits && d->internal_bits <= 16 &&
           d->fraction_bits <= 8 && d->metric_bits >= 4 && d->metric_bits <= 16;
}

polarcons_status decoder_import(const polarcons_decoder *given, bool has_crc,
                                polarcons_decoder *decoder) {
    *decoder = DEFAULTS;
    if (given != NULL && !sized_copy(decoder, given)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    const bool list_fits = decoder->list_size >= 1 && decoder->list_size <= POLARCONS_MAX_LIST_SIZE;
    const bool flips_fit =
        decoder->flips <= POLARCONS_MAX_FLIPS && decoder->alpha >= 1e-3 && decoder->alpha <= 1e3;
    if ((uint32_t)decoder->kind > POLARCONS_ASCL ||
        (uint32_t)decoder->arithmetic > POLARCONS_FIXED ||
        (decoder->arithmetic == POLARCONS_FIXED && !widths_fit(decoder)) ||
        (decoder_has_list(decoder) && !list_fits) ||
        (decoder->kind == POLARCONS_DSCF && !flips_fit)) {
        return POLARCONS_BAD_DECODER;
    }
    if (!decoder_has_list(decoder)) {
        decoder->list_size = 1;
    }
    return decoder_retries(decoder) && !has_crc ? POLARCONS_NEEDS_CRC : POLARCONS_OK;
}

polarcons_decoder decoder_without_retries(const polarcons_decoder *decoder) {
    polarcons_decoder plain = *decoder;
    plain.kind = decoder_has_list(decoder) ? POLARCONS_SCL : POLARCONS_SC;
    return plain;
}

polarcons_decoder decoder_as_sc(const polarcons_decoder *decoder) {
    polarcons_decoder sc = *decoder;
    sc.kind = POLARCONS_SC;
    sc.list_size = 1;
    sc.flip_set = NULL;
    return sc;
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
