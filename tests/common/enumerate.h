/* The exact BLER of a small code on the BEC or BSC, or in narrow fixed point on AWGN: every message
 * and every output goes through the scalar reference, with none of the kernel, the generator or
 * the estimators. */
#ifndef POLARCONS_TESTS_ENUMERATE_H
#define POLARCONS_TESTS_ENUMERATE_H

#include "decoder/reference.h"
#include "link/link.h"

#include <math.h>
#include <string.h>

enum { MOST_ENUMERATED = 16, MOST_ENUMERATED_MASK = 32, MOST_OUTPUTS = 15 };

typedef struct {
    const polarcons_code *code;
    const polarcons_decoder *decoder;
    uint32_t outputs;
    float values[MOST_OUTPUTS]; /* the LLRs when 0 is sent */
    double chances[MOST_OUTPUTS];
    uint8_t message[MOST_ENUMERATED], sent[MOST_ENUMERATED];
    float llr[MOST_ENUMERATED_MASK];
} enumeration;

static inline void list_outputs(enumeration *e, const polarcons_channel *channel) {
    if (channel->type != link_types[POLARCONS_AWGN]) {
        e->outputs = 2;
        e->values[0] = channel->map.llrs[channel->map.steps - 1];
        e->values[1] = channel->type == link_types[POLARCONS_BEC] ? 0 : -e->values[0];
        e->chances[0] = 1 - channel->point;
        e->chances[1] = channel->point;
        return;
    }
    const double mean = 4 * pow(10, channel->point / 10);
    const double unit = ldexp(1, -(int)e->decoder->fraction_bits);
    const int highest = (1 << (e->decoder->channel_bits - 1)) - 1;
    double below = 0;
    for (int level = -highest; level <= highest; level++) {
        const double up_to =
            level < highest ? erfc((mean - (level + 0.5) * unit) / sqrt(4 * mean)) / 2 : 1;
        e->values[e->outputs] = (float)(level * unit);
        e->chances[e->outputs++] = up_to - below;
        below = up_to;
    }
}

/* The chance to fail with the first j symbols as they are, which have the chance `so_far`. It
 * leaves out what is rarer than 1e-18. */
static inline double failing_from(enumeration *e, uint32_t j, double so_far) {
    const polarcons_code *code = e->code;
    if (j == code->shape.length) {
        uint8_t decided[MOST_ENUMERATED_MASK];
        uint8_t read[MOST_ENUMERATED];
        if (reference_decode(code, e->decoder, e->llr, decided) != POLARCONS_OK) {
            return so_far;
        }
        code_read_message(code, decided, read);
        return memcmp(read, e->message, code->shape.message_bits) != 0 ? so_far : 0;
    }
    double sum = 0;
    for (uint32_t i = 0; i < e->outputs; i++) {
        e->llr[code->coding.pattern[j]] = e->sent[j] ? -e->values[i] : e->values[i];
        sum += so_far * e->chances[i] > 1e-18 ? failing_from(e, j + 1, so_far * e->chances[i]) : 0;
    }
    return sum;
}

/* For codes that send no bit twice, and at most 16. */
static inline double enumerated_bler(const polarcons_code *code, const polarcons_decoder *decoder,
                                     const polarcons_channel *channel) {
    enumeration e = {.code = code, .decoder = decoder};
    list_outputs(&e, channel);
    for (uint32_t j = 0; j < code->coding.n; j++) {
        e.llr[j] = code->coding.shortened[j] ? 1e18F : 0;
    }
    const uint32_t messages = 1U << code->shape.message_bits;
    double sum = 0;
    for (uint32_t value = 0; value < messages; value++) {
        for (uint32_t i = 0; i < MOST_ENUMERATED; i++) {
            e.message[i] = value >> i & 1;
        }
        (void)polarcons_code_encode(code, e.message, e.sent);
        sum += failing_from(&e, 0, 1);
    }
    return sum / messages;
}

#endif
