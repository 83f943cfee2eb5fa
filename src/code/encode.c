/* From a message to transmitted bits: CRC, placement, transform and rate matching. */
#include "code/code.h"

#include <stdlib.h>

uint32_t crc_shift(uint32_t state, uint32_t bit, uint32_t polynomial, uint32_t crc_bits) {
    const uint64_t shifted = (uint64_t)state << 1;
    const uint64_t feedback = ((shifted >> crc_bits) ^ bit) & 1;
    return (uint32_t)((shifted ^ (feedback * polynomial)) & ((UINT64_C(1) << crc_bits) - 1));
}

/* The CRC's next bit. Feeding it back shifts the rest of the CRC out unchanged. */
static uint8_t top_bit(uint32_t state, uint32_t crc_bits) {
    return (uint8_t)((uint64_t)state << 1 >> crc_bits);
}

void code_place_message(const polarcons_code *code, const uint8_t *message, uint8_t *u) {
    const polarcons_shape *shape = &code->shape;
    uint32_t placed = 0;
    uint32_t state = 0;
    for (uint32_t i = 0; i < code->n; i++) {
        u[i] = 0;
        if (code->mask[i]) {
            u[i] = placed < shape->message_bits ? message[placed] : top_bit(state, shape->crc_bits);
            state = crc_shift(state, u[i], shape->crc_polynomial, shape->crc_bits);
            placed++;
        }
    }
}

bool code_crc_passes(const polarcons_code *code, const uint8_t *u) {
    const polarcons_shape *shape = &code->shape;
    uint32_t seen = 0;
    uint32_t state = 0;
    for (uint32_t i = 0; i < code->n; i++) {
        if (code->mask[i]) {
            if (seen++ >= shape->message_bits && u[i] != top_bit(state, shape->crc_bits)) {
                return false;
            }
            state = crc_shift(state, u[i], shape->crc_polynomial, shape->crc_bits);
        }
    }
    return true;
}

void polar_transform(uint8_t *bits, uint32_t n) {
    for (uint32_t half = 1; half < n; half *= 2) {
        for (uint32_t start = 0; start < n; start += 2 * half) {
            for (uint32_t i = start; i < start + half; i++) {
                bits[i] ^= bits[i + half];
            }
        }
    }
}

polarcons_status polarcons_code_encode(const polarcons_code *code, const uint8_t *message,
                                       uint8_t *transmitted) {
    if (code == NULL || transmitted == NULL || (message == NULL && code->shape.message_bits > 0)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    for (uint32_t i = 0; i < code->shape.message_bits; i++) {
        if (message[i] > 1) {
            return POLARCONS_BAD_ARGUMENT;
        }
    }
    uint8_t *word = calloc(code->n, 1);
    if (word == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    code_place_message(code, message, word);
    polar_transform(word, code->n);
    for (uint32_t i = 0; i < code->shape.length; i++) {
        transmitted[i] = word[code->pattern[i]];
    }
    free(word);
    return POLARCONS_OK;
}
