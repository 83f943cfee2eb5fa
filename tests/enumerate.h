/* The exact BLER of a small code on the BEC or BSC: every message and every error pattern goes
 * through the scalar reference, with none of the kernel, the generator or the estimators. */
#ifndef POLARCONS_TESTS_ENUMERATE_H
#define POLARCONS_TESTS_ENUMERATE_H

#include "channel/channel.h"
#include "decode/reference.h"

#include <math.h>
#include <string.h>

enum { MOST_ENUMERATED = 16 };

static inline bool enumerated_frame_fails(const polarcons_code *code,
                                          const polarcons_decoder *decoder, const uint8_t *message,
                                          const float *llr) {
    uint8_t decided[MOST_ENUMERATED];
    uint8_t read[MOST_ENUMERATED];
    if (reference_decode(code, decoder, llr, decided) != POLARCONS_OK) {
        return true;
    }
    code_read_message(code, decided, read);
    return memcmp(read, message, code->shape.message_bits) != 0;
}

/* For codes without rate matching or with dropped bits, of up to 16 bits. */
static inline double enumerated_bler(const polarcons_code *code, const polarcons_decoder *decoder,
                                     const polarcons_channel *channel) {
    const uint32_t length = code->shape.length;
    const uint32_t messages = 1U << code->shape.message_bits;
    const float right = channel->map.levels[channel->map.steps - 1];
    const float hit = channel->kind == POLARCONS_BEC ? 0 : -right;
    double sum = 0;
    for (uint32_t value = 0; value < messages; value++) {
        uint8_t message[MOST_ENUMERATED];
        uint8_t sent[MOST_ENUMERATED];
        for (uint32_t i = 0; i < MOST_ENUMERATED; i++) {
            message[i] = value >> i & 1;
        }
        (void)polarcons_code_encode(code, message, sent);
        for (uint32_t pattern = 0; pattern < 1U << length; pattern++) {
            float llr[MOST_ENUMERATED];
            double probability = 1;
            for (uint32_t j = 0; j < code->n; j++) {
                llr[j] = code->shortened[j] ? 1e18F : 0;
            }
            for (uint32_t j = 0; j < length; j++) {
                const float value_for_0 = pattern >> j & 1 ? hit : right;
                llr[code->pattern[j]] = sent[j] ? -value_for_0 : value_for_0;
                probability *= pattern >> j & 1 ? channel->point : 1 - channel->point;
            }
            sum += enumerated_frame_fails(code, decoder, message, llr) ? probability : 0;
        }
    }
    return sum / messages;
}

#endif
