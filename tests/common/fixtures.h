/* Codes, channels and decoders that several test programs need. */
#ifndef POLARCONS_TESTS_FIXTURES_H
#define POLARCONS_TESTS_FIXTURES_H

#include "check.h"
#include "construct/classical/classical.h"
#include "estimate/scenario.h"

#include <string.h>

static inline polarcons_shape shape_of(uint32_t n, uint32_t k, uint32_t crc_bits, uint32_t crc) {
    polarcons_shape shape;
    polarcons_shape_defaults(&shape, sizeof shape);
    shape.length = n;
    shape.message_bits = k;
    shape.crc_bits = crc_bits;
    shape.crc_polynomial = crc;
    return shape;
}

static inline polarcons_code *code_from_text(const char *text, uint32_t crc_bits, uint32_t crc) {
    uint8_t mask[1024];
    const uint32_t n = (uint32_t)strlen(text);
    uint32_t ones = 0;
    for (uint32_t i = 0; i < n; i++) {
        mask[i] = text[i] == '1';
        ones += mask[i];
    }
    const polarcons_shape shape = shape_of(n, ones - crc_bits, crc_bits, crc);
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create(&shape, mask, &code) == POLARCONS_OK);
    return code;
}

static inline polarcons_code *classical_code(polarcons_shape shape, polarcons_method method,
                                             const polarcons_channel *channel) {
    polarcons_code *code = NULL;
    uint8_t mask[4096];
    const classical_recipe recipe = {
        .method = method, .channel = channel, .dimension = shape.message_bits + shape.crc_bits};
    REQUIRE(code_create_full(&shape, &code) == POLARCONS_OK);
    REQUIRE(classical_mask(code, &recipe, mask) == POLARCONS_OK);
    code_set_mask(code, mask);
    return code;
}

static inline polarcons_code *chain_of(polarcons_nr_chain chain, uint32_t k, uint32_t n) {
    polarcons_shape shape = shape_of(n, k, 0, 0);
    shape.nr = chain;
    shape.rnti = chain == POLARCONS_CHAIN_DCI ? 0x4601 : 0;
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create(&shape, NULL, &code) == POLARCONS_OK);
    return code;
}

/* From the definitions, without the model: whether u is the word of the message that it holds. */
static inline bool is_codeword(const polarcons_code *code, const uint8_t *u) {
    uint8_t again[4096];
    uint8_t message[4096];
    code_read_message(code, memcpy(again, u, code->coding.n), message);
    code_place_message(code, message, again);
    return memcmp(again, u, code->coding.n) == 0;
}

typedef enum { AS_IT_IS, SPARSE_ROWS, DENSE_ROWS, PAC, SYSTEMATIC, CODE_KINDS } code_kind;

/* Replaces a plain code by one of that kind, with the same mask, CRC and rate matching. */
static inline polarcons_code *code_of_kind(polarcons_code *plain, code_kind kind, uint64_t *seed) {
    polarcons_shape shape = plain->shape;
    shape.systematic = kind == SYSTEMATIC;
    if (kind == PAC) {
        shape.pac_polynomial = (uint32_t)test_random(seed) >> test_random(seed) % 32 | 1;
    }
    polarcons_parity_term *terms = malloc(sizeof *terms * plain->coding.n * plain->coding.n);
    REQUIRE(terms != NULL);
    size_t count = 0;
    for (uint32_t bit = plain->coding.n;
         (kind == SPARSE_ROWS || kind == DENSE_ROWS) && bit-- > 0;) {
        const bool has_row =
            !plain->coding.mask[bit] && !plain->coding.shortened[bit] && test_random(seed) % 4;
        for (uint32_t source = 0; has_row && source < bit; source++) {
            if (test_random(seed) % (kind == DENSE_ROWS ? 2 : bit / 3 + 1) == 0) {
                terms[count++] = (polarcons_parity_term){bit, source};
            }
        }
    }
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create_parity(&shape, plain->coding.mask, terms, count, &code) ==
            POLARCONS_OK);
    polarcons_code_destroy(plain);
    free(terms);
    return code;
}

static inline polarcons_channel *channel_of(polarcons_channel_kind kind, double point) {
    polarcons_channel *channel = NULL;
    REQUIRE(polarcons_channel_create(kind, point, &channel) == POLARCONS_OK);
    return channel;
}

/* `size` is the list size or the number of flips. */
static inline polarcons_decoder decoder_of(polarcons_decoder_kind kind, uint32_t size) {
    polarcons_decoder decoder;
    polarcons_decoder_defaults(&decoder, sizeof decoder);
    decoder_change_kind(&decoder, kind);
    decoder.list_size = decoder_takes(&decoder, SETTING_LIST_SIZE) ? size : 1;
    decoder.flips = size;
    return decoder;
}

static inline polarcons_decoder fixed_decoder(polarcons_decoder_kind kind, uint32_t channel,
                                              uint32_t internal, uint32_t fraction,
                                              uint32_t metric) {
    polarcons_decoder decoder = decoder_of(kind, 2);
    decoder.arithmetic = POLARCONS_FIXED;
    decoder.channel_bits = channel;
    decoder.internal_bits = internal;
    decoder.fraction_bits = fraction;
    decoder.metric_bits = metric;
    return decoder;
}

static inline decoder_setup setup_of(polarcons_decoder decoder) {
    return decoder_as(decoder_type_of(&decoder), decoder);
}

static inline polarcons_options options_of(polarcons_estimator estimator, uint64_t seed) {
    polarcons_options options;
    polarcons_options_defaults(&options, sizeof options);
    options.estimator = estimator;
    options.seed = seed;
    return options;
}

static inline polarcons_bler bler_at(const polarcons_code *code, polarcons_decoder decoder,
                                     polarcons_channel_kind kind, double point,
                                     polarcons_options options) {
    polarcons_channel *channel = channel_of(kind, point);
    polarcons_bler result = {.size = sizeof result};
    REQUIRE(polarcons_bler_estimate(code, &decoder, channel, &options, &result) == POLARCONS_OK);
    polarcons_channel_destroy(channel);
    return result;
}

static inline double test_uniform(uint64_t *state) {
    return ((double)(test_random(state) >> 11) + 0.5) * 0x1p-53;
}

static inline double test_normal(uint64_t *state) {
    const double radius = sqrt(-2 * log(test_uniform(state)));
    return radius * cos(2 * M_PI * test_uniform(state));
}

#endif
