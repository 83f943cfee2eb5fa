#include "decode/settings.h"

static const polarcons_decoder DEFAULTS = {
    .size = sizeof DEFAULTS, .list_size = 4, .flips = 10, .alpha = 0.3367};

void polarcons_decoder_defaults(polarcons_decoder *decoder, size_t size) {
    sized_init(decoder, size, &DEFAULTS);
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
        (uint32_t)decoder->arithmetic > POLARCONS_EXACT ||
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
