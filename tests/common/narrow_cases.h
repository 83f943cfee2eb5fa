/* Random codes and decoders in fixed point of 2 to 4 bits. */
#ifndef POLARCONS_TESTS_NARROW_CASES_H
#define POLARCONS_TESTS_NARROW_CASES_H

#include "fixtures.h"

static inline uint32_t pick(uint64_t *seed, uint32_t least, uint32_t most) {
    return least + (uint32_t)(test_random(seed) % (most - least + 1));
}

static inline polarcons_decoder narrow_decoder(uint64_t *seed, uint32_t most_channel_bits) {
    const polarcons_decoder_kind kind = (polarcons_decoder_kind)pick(seed, 0, 3);
    const uint32_t channel_bits = pick(seed, 2, most_channel_bits);
    const uint32_t internal_bits = pick(seed, channel_bits, 4);
    const uint32_t fraction_bits = pick(seed, 0, 2);
    polarcons_decoder decoder =
        fixed_decoder(kind, channel_bits, internal_bits, fraction_bits, pick(seed, 4, 6));
    decoder.flips = pick(seed, 2, 4);
    decoder.list_size = kind == POLARCONS_SCL || kind == POLARCONS_ASCL ? decoder.flips : 1;
    return decoder;
}

/* Of any kind, rate matching and short CRC. */
static inline polarcons_code *narrow_code(uint64_t *seed, uint32_t length, bool needs_crc) {
    const uint32_t crc_bits = pick(seed, needs_crc, MIN(length / 3, 6));
    const uint32_t k = pick(seed, 1, (length - crc_bits) * 3 / 4);
    polarcons_shape shape = shape_of(length, k, crc_bits, crc_bits > 1 ? 0x3 : crc_bits);
    if ((length & (length - 1)) != 0) {
        shape.rate_match = (polarcons_rate_match)pick(seed, POLARCONS_MATCH_SHORTEN,
                                                      POLARCONS_MATCH_PUNCTURE_REVERSED);
    }
    const code_kind kind = (code_kind)pick(seed, 0, CODE_KINDS - 1);
    return code_of_kind(classical_code(shape, POLARCONS_PW, NULL), kind, seed);
}

#endif
