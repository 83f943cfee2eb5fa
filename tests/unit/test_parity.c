/* Parity bits, PAC and systematic codes, against their definitions and against enumeration. */
#include "code/model.h"
#include "decoder/plan.h"
#include "enumerate.h"
#include "fixtures.h"

static polarcons_code *random_code(uint32_t n, uint32_t crc_bits, code_kind kind, uint64_t *seed) {
    char text[257] = {0};
    for (uint32_t i = 0; i < n; i++) {
        text[i] = i + crc_bits + 1 >= n || test_random(seed) % n < i ? '1' : '0';
    }
    const uint32_t crc = crc_bits > 0 ? (uint32_t)(test_random(seed) >> (64 - crc_bits)) | 1 : 0;
    return code_of_kind(code_from_text(text, crc_bits, crc), kind, seed);
}

static polarcons_code *pac_code(uint32_t n, uint32_t k, polarcons_method method) {
    polarcons_shape shape = shape_of(n, k, 0, 0);
    shape.pac_polynomial = 0133;
    return classical_code(shape, method, NULL);
}

static void random_message(uint8_t *message, uint32_t count, uint64_t *seed) {
    for (uint32_t i = 0; i < count; i++) {
        message[i] = test_random(seed) % 2;
    }
}

static void terms_are_obeyed_and_come_back_on_information_bits(void) {
    const uint8_t mask[8] = {0, 1, 0, 1, 0, 0, 0, 1};
    const polarcons_shape shape = shape_of(8, 3, 0, 0);
    const polarcons_parity_term given[] = {{5, 4}, {4, 3}, {2, 0}, {5, 3}, {4, 1}, {6, 5}, {6, 1}};
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create_parity(&shape, mask, given, COUNT_OF(given), &code) ==
            POLARCONS_OK);
    uint8_t u[8];
    code_place_message(code, (const uint8_t[]){1, 0, 1}, u);
    CHECK(memcmp(u, (const uint8_t[]){0, 1, 0, 0, 1, 1, 0, 1}, 8) == 0);
    const polarcons_parity_term want[] = {{4, 1}, {4, 3}, {5, 1}};
    polarcons_parity_term got[3] = {0};
    size_t count = 0;
    CHECK(polarcons_code_copy_parity(code, got, 2, &count) == POLARCONS_OK && count == 3);
    CHECK(got[2].bit == 0);
    CHECK(polarcons_code_copy_parity(code, got, 3, &count) == POLARCONS_OK);
    CHECK(memcmp(got, want, sizeof want) == 0);
    polarcons_code_destroy(code);
}

static void bad_terms_are_refused(void) {
    const uint8_t mask[8] = {0, 1, 0, 1, 0, 1, 0, 0};
    polarcons_shape shape = shape_of(7, 3, 0, 0);
    shape.rate_match = POLARCONS_MATCH_SHORTEN;
    const polarcons_parity_term bad[] = {{4, 4}, {4, 5}, {3, 1}, {8, 1}, {2, 1}, {7, 1}};
    polarcons_code *code = NULL;
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        const polarcons_parity_term terms[] = {{2, 1}, bad[i]};
        CHECK(polarcons_code_create_parity(&shape, mask, terms, 2, &code) == POLARCONS_BAD_PARITY);
    }
    shape.systematic = true;
    CHECK(polarcons_code_create_parity(&shape, mask, &bad[4], 1, &code) == POLARCONS_BAD_PARITY);
    shape.pac_polynomial = 3;
    CHECK(polarcons_code_create(&shape, mask, &code) == POLARCONS_BAD_PARITY && code == NULL);
}

static void a_pac_code_convolves_with_g0_first(void) {
    polarcons_code *code = pac_code(16, 11, POLARCONS_RM);
    uint8_t u[16];
    code_place_message(code, (const uint8_t[11]){1}, u); /* the first information bit is 3 */
    CHECK(memcmp(u, (const uint8_t[16]){0, 0, 0, 1, 0, 1, 1, 0, 1, 1}, 16) == 0);
    polarcons_code_destroy(code);
}

static void a_systematic_word_shows_its_message_and_crc_under_any_mask(void) {
    uint64_t seed = 1;
    for (int round = 0; round < 200; round++) {
        polarcons_code *code = random_code(16U << round % 4, round % 3 * 4, SYSTEMATIC, &seed);
        polarcons_shape shape = code->shape;
        shape.systematic = false;
        polarcons_code *plain = NULL;
        REQUIRE(polarcons_code_create(&shape, code->coding.mask, &plain) == POLARCONS_OK);
        uint8_t message[128];
        uint8_t placed[128];
        uint8_t x[128];
        uint8_t u[128];
        random_message(message, 128, &seed);
        code_place_message(plain, message, placed);
        REQUIRE(polarcons_code_encode(code, message, x) == POLARCONS_OK);
        polar_transform(memcpy(u, x, code->coding.n), code->coding.n);
        for (uint32_t i = 0; i < code->coding.n; i++) {
            CHECK(code->coding.mask[i] ? x[i] == placed[i] : u[i] == 0);
        }
        polarcons_code_destroy(plain);
        polarcons_code_destroy(code);
    }
}

static bool obeys(const code_model *model, const uint8_t *u) {
    bool holds = model_passes(model, u);
    for (uint32_t i = 0; i < model->n; i++) {
        holds &= model->mask[i] || u[i] == model_forced_bit(model, u, i);
    }
    return holds;
}

/* With one check for each CRC bit, the model then holds the code's words and no others. */
static void every_word_obeys_the_model_and_those_of_larger_masks(void) {
    uint64_t seed = 2;
    for (uint32_t round = 0; round < 300; round++) {
        const code_kind kind = (code_kind)(round % CODE_KINDS);
        polarcons_code *code = random_code(64U << round % 3, round % 33, kind, &seed);
        arena memory = {0};
        code_model model = model_create(code, &memory);
        uint8_t message[256];
        uint8_t u[256];
        uint8_t larger[256];
        random_message(message, 256, &seed);
        code_place_message(code, message, u);
        CHECK(obeys(&model, u) && model.checks.count == code->shape.crc_bits);
        for (uint32_t i = 0; i < code->coding.n; i++) {
            larger[i] = code->coding.mask[i] || test_random(&seed) % 8 == 0;
        }
        model_vary(&model, code, larger);
        CHECK(obeys(&model, u) || (code->coding.parity.count > 0 && code->shape.crc_bits > 0));
        uint8_t read[256];
        code_read_message(code, u, read);
        CHECK(memcmp(read, message, code->shape.message_bits) == 0);
        arena_free(&memory);
        polarcons_code_destroy(code);
    }
}

static void a_pac_code_keeps_one_word_of_sums(void) {
    polarcons_code *code = pac_code(1024, 512, POLARCONS_5G);
    arena memory = {0};
    const code_model model = model_create(code, &memory);
    code_plan plan = plan_allocate(&model, &memory);
    plan_update(&plan);
    CHECK(model.parity.count > 100 && plan.parity.words == 1);
    arena_free(&memory);
    polarcons_code_destroy(code);
}

/* Ties abound on these channels. 4e5 frames; the tolerance is 4.5 standard deviations. */
static void counting_matches_enumeration_for_each_decoder(void) {
    uint64_t seed = 3;
    for (uint32_t round = 0; round < 96; round++) {
        polarcons_shape shape = shape_of(round % 3 ? 8 : 9, 3, 2, 0x3);
        shape.rate_match = round % 3
                               ? POLARCONS_MATCH_NONE
                               : (polarcons_rate_match)(POLARCONS_MATCH_SHORTEN + round / 3 % 4);
        const code_kind kind = (code_kind)(SPARSE_ROWS + round / 4 % 4);
        polarcons_code *code =
            round % 3 ? random_code(8, 2, kind, &seed)
                      : code_of_kind(classical_code(shape, POLARCONS_RM, NULL), kind, &seed);
        polarcons_decoder decoder = decoder_of((polarcons_decoder_kind)(round % 4), 2);
        decoder.arithmetic = (polarcons_arithmetic)(round / 16 % 2);
        const polarcons_channel_kind noise = round / 32 % 2 ? POLARCONS_BSC : POLARCONS_BEC;
        polarcons_channel *channel = channel_of(noise, 0.15);
        const double truth = enumerated_bler(code, &decoder, channel);
        polarcons_options options = options_of(POLARCONS_COUNT, round);
        options.errors = options.max_frames = 400000;
        CHECK_NEAR(bler_at(code, decoder, noise, 0.15, options).bler, truth,
                   4.5 * sqrt(truth * (1 - truth) / 4e5));
        polarcons_channel_destroy(channel);
        polarcons_code_destroy(code);
    }
}

/* You et al.'s figures at Eb/N0 = 2.5 and 3.5 dB are good to 5 %, and ours to 4 %. */
static void the_pac_code_has_its_published_error_rates(void) {
    polarcons_code *code = pac_code(128, 64, POLARCONS_RM);
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 32);
    polarcons_options options = options_of(POLARCONS_COUNT, 1);
    options.errors = 600;
    CHECK_NEAR(bler_at(code, list, POLARCONS_AWGN, 2.5 - 3.0103, options).bler / 3.95e-3, 1, 0.18);
    options.estimator = POLARCONS_RARE;
    CHECK_NEAR(bler_at(code, list, POLARCONS_AWGN, 3.5 - 3.0103, options).bler / 5.49e-5, 1, 0.18);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(terms_are_obeyed_and_come_back_on_information_bits);
    RUN(bad_terms_are_refused);
    RUN(a_pac_code_convolves_with_g0_first);
    RUN(a_systematic_word_shows_its_message_and_crc_under_any_mask);
    RUN(every_word_obeys_the_model_and_those_of_larger_masks);
    RUN(a_pac_code_keeps_one_word_of_sums);
    RUN(counting_matches_enumeration_for_each_decoder);
    RUN(the_pac_code_has_its_published_error_rates);
    return TESTS_END();
}
