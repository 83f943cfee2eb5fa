#include "code/framing.h"

#include <string.h>

uint32_t crc_shift(uint32_t state, uint32_t bit, uint32_t polynomial, uint32_t crc_bits) {
    const uint64_t shifted = (uint64_t)state << 1;
    const uint64_t feedback = ((shifted >> crc_bits) ^ bit) & 1;
    return (uint32_t)((shifted ^ (feedback * polynomial)) & ((UINT64_C(1) << crc_bits) - 1));
}

static uint32_t crc_of(const framing_stage *framing, uint32_t state, const uint8_t *message) {
    for (uint32_t i = 0; i < framing->message_bits + framing->padding; i++) {
        const bool bit = message != NULL && i < framing->message_bits && message[i];
        state = crc_shift(state, bit, framing->crc_polynomial, framing->crc_bits);
    }
    return state;
}

/* A null message is all zeros. */
static void add_bits(const framing_stage *framing, const uint8_t *message, uint32_t crc,
                     const uint8_t *mask, uint32_t n, uint8_t *bits) {
    const uint32_t last = framing->message_bits + framing->padding + framing->crc_bits - 1;
    for (uint32_t i = 0, j = 0; i < n; i++) {
        if (mask[i]) {
            const uint32_t place = framing_place(framing, j++);
            bits[i] ^= (uint8_t)(place < framing->message_bits ? message != NULL && message[place]
                                                               : crc >> (last - place) & 1);
        }
    }
}

void framing_spread(const framing_stage *framing, const uint8_t *message, const uint8_t *mask,
                    uint32_t n, uint8_t *bits) {
    const uint32_t crc = framing->crc_bits > 0 ? crc_of(framing, 0, message) : 0;
    add_bits(framing, message, crc, mask, n, memset(bits, 0, n));
}

void framing_add_constant(const framing_stage *framing, const uint8_t *mask, uint32_t n,
                          uint8_t *bits) {
    if (framing_has_constant(framing)) {
        add_bits(framing, NULL, crc_of(framing, framing->crc_start, NULL) ^ framing->crc_offset,
                 mask, n, bits);
    }
}

void framing_gather(const framing_stage *framing, const uint8_t *bits, const uint8_t *mask,
                    uint32_t n, uint8_t *message) {
    for (uint32_t i = 0, j = 0; i < n; j += mask[i++]) {
        if (mask[i] && framing_place(framing, j) < framing->message_bits) {
            message[framing_place(framing, j)] = bits[i];
        }
    }
}
