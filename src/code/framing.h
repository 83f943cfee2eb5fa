/* Framing is the first stage of a code. It cuts a message into segments, and gives each segment a
 * CRC. */
#ifndef POLARCONS_CODE_FRAMING_H
#define POLARCONS_CODE_FRAMING_H

#include "support/common.h"

typedef struct {
    uint32_t segments;
    uint32_t message_bits; /* of one segment */
    uint32_t crc_bits, crc_polynomial;
    uint32_t padding; /* zeros that the CRC covers after the message, and that are not sent */
    /* The initial value of the CRC register, and a value that is added to the finished CRC.
     * Together they add the same constant to every codeword. */
    uint32_t crc_start, crc_offset;
    /* places[j] says which bit of message, padding and CRC is the j-th information bit. It is null
     * if they come in that order. */
    uint32_t *places;
} framing_stage;

static inline uint32_t framing_place(const framing_stage *framing, uint32_t j) {
    return framing->places != NULL ? framing->places[j] : j;
}

static inline bool framing_has_constant(const framing_stage *framing) {
    return (framing->crc_start | framing->crc_offset) != 0;
}

/* Shifts one bit into a CRC register, most significant bit first. */
uint32_t crc_shift(uint32_t state, uint32_t bit, uint32_t polynomial, uint32_t crc_bits);

/* Puts one segment's message and CRC on the 1s of mask[n], and 0 elsewhere. The constant is left
 * out. */
void framing_spread(const framing_stage *framing, const uint8_t *message, const uint8_t *mask,
                    uint32_t n, uint8_t *bits);
void framing_add_constant(const framing_stage *framing, const uint8_t *mask, uint32_t n,
                          uint8_t *bits);
/* Reads the message back from the mask's positions of `bits`. */
void framing_gather(const framing_stage *framing, const uint8_t *bits, const uint8_t *mask,
                    uint32_t n, uint8_t *message);

#endif
