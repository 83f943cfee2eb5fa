/* From a message to transmitted bits, and from u back to the message. It follows the definitions,
 * not the model, so that each can be tested against the other. */
#include "code/parity.h"

#include <stdlib.h>
#include <string.h>

uint32_t crc_shift(uint32_t state, uint32_t bit, uint32_t polynomial, uint32_t crc_bits) {
    const uint64_t shifted = (uint64_t)state << 1;
    const uint64_t feedback = ((shifted >> crc_bits) ^ bit) & 1;
    return (uint32_t)((shifted ^ (feedback * polynomial)) & ((UINT64_C(1) << crc_bits) - 1));
}

/* The CRC's next bit. Feeding it back shifts the rest of the CRC out unchanged. */
static uint8_t top_bit(uint32_t state, uint32_t crc_bits) {
    return (uint8_t)((uint64_t)state << 1 >> crc_bits);
}

static void place_with_crc(const polarcons_code *code, const uint8_t *message, uint8_t *u) {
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

/* Adds message, padding and CRC to u, each bit at its interleaved place. A null message is 0. */
static void add_distributed(const polarcons_code *code, const uint8_t *message, uint32_t state,
                            uint32_t crc_mask, uint8_t *u) {
    const polarcons_shape *shape = &code->shape;
    const uint32_t padded = shape->message_bits + code->chain.padding;
    uint8_t bits[MOST_INTERLEAVED_BITS] = {0};
    for (uint32_t place = 0; place < padded; place++) {
        bits[place] = message != NULL && place < shape->message_bits && message[place];
        state = crc_shift(state, bits[place], shape->crc_polynomial, shape->crc_bits);
    }
    for (uint32_t k = 0; k < shape->crc_bits; k++) {
        bits[padded + k] = (state ^ crc_mask) >> (shape->crc_bits - 1 - k) & 1;
    }
    for (uint32_t i = 0, j = 0; i < code->n; i++) {
        if (code->mask[i]) {
            u[i] ^= bits[code->chain.places[j++]];
        }
    }
}

/* TS 38.212, 7.3.2. */
void code_add_constant(const polarcons_code *code, uint8_t *u) {
    if (code->chain.kind == POLARCONS_CHAIN_DCI) {
        uint32_t state = 0;
        for (uint32_t k = 0; k < code->shape.crc_bits; k++) {
            state = crc_shift(state, 1, code->shape.crc_polynomial, code->shape.crc_bits);
        }
        add_distributed(code, NULL, state, code->chain.rnti, u);
    }
}

/* Completes x, which is given on the mask, to a codeword. That is (left + right, right), so the
 * right word comes first, and then the left one is given too. */
static void complete_codeword(const uint8_t *mask, uint32_t n, uint8_t *x) {
    if (n == 1) {
        x[0] &= mask[0];
        return;
    }
    const uint32_t half = n / 2;
    complete_codeword(mask + half, half, x + half);
    for (uint32_t j = 0; j < half; j++) {
        x[j] ^= x[half + j];
    }
    complete_codeword(mask, half, x);
    for (uint32_t j = 0; j < half; j++) {
        x[j] ^= x[half + j];
    }
}

void code_place_message(const polarcons_code *code, const uint8_t *message, uint8_t *u) {
    if (code_is_downlink(code)) {
        add_distributed(code, message, 0, 0, memset(u, 0, code->n));
        return;
    }
    place_with_crc(code, message, u);
    if (code->shape.systematic) {
        complete_codeword(code->mask, code->n, u);
        polar_transform(u, code->n);
    } else if (code_is_pac(code)) {
        pac_convolve(code, u);
    }
    for (uint32_t r = 0; r < code->parity.count; r++) {
        u[code->parity.bits[r]] = row_value(&code->parity, r, u);
    }
}

void code_read_message(const polarcons_code *code, uint8_t *u, uint8_t *message) {
    if (code->shape.systematic) {
        polar_transform(u, code->n);
    } else if (code_is_pac(code)) {
        pac_deconvolve(code, u);
    }
    const bool interleaved = code_is_downlink(code);
    for (uint32_t i = 0, j = 0; i < code->n; i++) {
        if (code->mask[i]) {
            const uint32_t place = interleaved ? code->chain.places[j] : j;
            j++;
            if (place < code->shape.message_bits) {
                message[place] = u[i];
            }
        }
    }
}

/* Adds the second half of each group of 2 * half bytes to the first. */
static inline void add_halves(uint8_t *bits, uint32_t n, uint32_t half, uint32_t width) {
    for (uint32_t i = 0; i < n; i = (i + width + half) & ~half) {
        uint64_t left = 0;
        uint64_t right = 0;
        memcpy(&left, bits + i, width);
        memcpy(&right, bits + i + half, width);
        left ^= right;
        memcpy(bits + i, &left, width);
    }
}

/* The stages commute. A constant width makes each sum one instruction. */
void polar_transform(uint8_t *bits, uint32_t n) {
    for (uint32_t half = 8; half < n; half *= 2) {
        add_halves(bits, n, half, 8);
    }
    add_halves(bits, n > 4 ? n : 0, 4, 4);
    add_halves(bits, n > 2 ? n : 0, 2, 2);
    add_halves(bits, n > 1 ? n : 0, 1, 1);
}

static void encode_segment(const polarcons_code *code, const uint8_t *message, uint8_t *word,
                           uint8_t *transmitted) {
    code_place_message(code, message, word);
    code_add_constant(code, word);
    for (uint32_t first = 0; first < code->n; first += code_level_length(code)) {
        polar_transform(word + first, code_level_length(code));
    }
    const uint32_t *pattern = code->pattern;
    for (uint32_t i = 0, length = code->shape.length; i < length; i++) {
        transmitted[i] = word[pattern[i]];
    }
}

void code_encode(const polarcons_code *code, const uint8_t *message, uint8_t *word,
                 uint8_t *transmitted) {
    const polarcons_code *first = code_segment(code, 0);
    encode_segment(first, message, word, transmitted);
    if (code->chain.split) {
        /* An odd length ends in a 0. */
        transmitted[code->shown.length - 1] = 0;
        encode_segment(code, message + first->shape.message_bits, word,
                       transmitted + first->shape.length);
    }
}

polarcons_status polarcons_code_encode(const polarcons_code *code, const uint8_t *message,
                                       uint8_t *transmitted) {
    if (code == NULL || transmitted == NULL || (message == NULL && code->shown.message_bits > 0)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (message == NULL) {
        memset(transmitted, 0, code->shown.length);
        return POLARCONS_OK;
    }
    for (uint32_t i = 0; i < code->shown.message_bits; i++) {
        if (message[i] > 1) {
            return POLARCONS_BAD_ARGUMENT;
        }
    }
    uint8_t *word = calloc(code->n, 1);
    if (word == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    code_encode(code, message, word, transmitted);
    free(word);
    return POLARCONS_OK;
}
