/* False alarms, against noise that the test makes and decodes itself. A count of 600 or more is
 * good to 8 %, and the tolerance is 15 %. */
#include "fixtures.h"

enum { FRAMES = 4096, PASSES = 600, MOST_N = 128 };

static polarcons_bler false_alarms(const polarcons_code *code, polarcons_decoder decoder,
                                   polarcons_channel_kind kind, double esn0,
                                   polarcons_estimator estimator) {
    polarcons_options options = options_of(estimator, 1);
    options.errors = PASSES;
    options.precision = 0.04;
    polarcons_channel *channel = channel_of(kind, esn0);
    polarcons_bler found = {.size = sizeof found};
    REQUIRE(polarcons_false_alarm_estimate(code, &decoder, channel, &options, &found) ==
            POLARCONS_OK);
    CHECK(found.stop == POLARCONS_REACHED && found.low < found.bler && found.bler <= found.high);
    polarcons_channel_destroy(channel);
    return found;
}

static double decoded_noise(const polarcons_code *code, polarcons_decoder decoder,
                            polarcons_channel_kind kind, double esn0) {
    static float llrs[FRAMES * MOST_N];
    static uint8_t messages[FRAMES * MOST_N];
    uint8_t passed[FRAMES];
    uint64_t seed = 1;
    double passes = 0;
    double frames = 0;
    for (uint32_t round = 0; passes < PASSES; round++) {
        for (uint32_t j = 0; j < FRAMES * code->shape.length; j++) {
            const double power = kind == POLARCONS_RAYLEIGH ? -log(test_uniform(&seed)) : 1;
            llrs[j] = (float)(sqrt(8 * pow(10, esn0 / 10) * power) * test_normal(&seed));
        }
        REQUIRE(polarcons_frames_decode_checked(code, &decoder, NULL, FRAMES, llrs, messages,
                                                passed) == POLARCONS_OK);
        for (uint32_t i = 0; i < FRAMES; i++) {
            passes += passed[i];
        }
        frames += FRAMES;
    }
    return passes / frames;
}

static void syndromes_agree_with_counting_for_every_decoder(void) {
    for (uint32_t bits = 6; bits <= 11; bits += 5) {
        polarcons_code *code = classical_code(
            shape_of(32, 16 - bits, bits, bits == 6 ? 0x21 : 0x621), POLARCONS_RM, NULL);
        for (polarcons_decoder_kind kind = POLARCONS_SC; decoder_names[kind] != NULL; kind++) {
            if (kind == POLARCONS_EXEC) {
                continue;
            }
            const polarcons_decoder decoder = decoder_of(kind, 8);
            const polarcons_bler found =
                false_alarms(code, decoder, POLARCONS_AWGN, 0, POLARCONS_AUTO);
            const polarcons_bler counted =
                false_alarms(code, decoder, POLARCONS_AWGN, 0, POLARCONS_COUNT);
            /* SCAN's unscaled messages can cancel exactly. */
            CHECK(found.estimator ==
                  (kind == POLARCONS_SCAN ? POLARCONS_COUNT : POLARCONS_SYNDROMES));
            CHECK(counted.estimator == POLARCONS_COUNT);
            CHECK_NEAR(found.bler / counted.bler, 1, 0.15);
            if (bits == 6) {
                CHECK_NEAR(found.bler / decoded_noise(code, decoder, POLARCONS_AWGN, 0), 1, 0.15);
            }
        }
        polarcons_code_destroy(code);
    }
}

static void a_long_crc_needs_few_frames(void) {
    polarcons_code *code = chain_of(POLARCONS_CHAIN_DCI, 40, 108);
    const polarcons_bler found =
        false_alarms(code, decoder_of(POLARCONS_SCL, 8), POLARCONS_AWGN, 0, POLARCONS_AUTO);
    CHECK_NEAR(found.bler, 8 * 0x1p-24, 1e-9);
    CHECK(found.frames < 1000);
    polarcons_code_destroy(code);
}

/* Weak LLRs round to 0, and ties decide the all-zero word, which passes. */
static void ties_raise_it_in_fixed_point(void) {
    polarcons_code *code = classical_code(shape_of(32, 5, 11, 0x621), POLARCONS_5G, NULL);
    for (uint32_t i = 0; i < 4; i++) {
        const polarcons_channel_kind kind = i % 2 ? POLARCONS_RAYLEIGH : POLARCONS_AWGN;
        const polarcons_decoder decoder =
            fixed_decoder(i < 2 ? POLARCONS_SCL : POLARCONS_DSCF, 4 + 6 * (i / 2), 10, 0, 8);
        const polarcons_bler found = false_alarms(code, decoder, kind, -18, POLARCONS_AUTO);
        CHECK(found.estimator == POLARCONS_COUNT && found.bler > 5 * 11 * 0x1p-11);
        CHECK_NEAR(found.bler / decoded_noise(code, decoder, kind, -18), 1, 0.15);
    }
    polarcons_code_destroy(code);
}

/* Bits 0 to 2 are never sent, so they tie in floating point too. */
static void a_punctured_information_bit_is_counted(void) {
    const uint8_t mask[8] = {1, 1, 1, 0, 0, 0, 0, 0};
    polarcons_shape shape = shape_of(5, 1, 2, 3);
    shape.rate_match = POLARCONS_MATCH_PUNCTURE;
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create(&shape, mask, &code) == POLARCONS_OK);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    polarcons_bler found = {.size = sizeof found};
    CHECK(polarcons_false_alarm_estimate(code, NULL, channel, NULL, &found) == POLARCONS_OK);
    CHECK(found.estimator == POLARCONS_COUNT && found.bler == 1);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

static void qam_is_scrambled_noise(void) {
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    for (uint32_t i = 0; i < 3; i++) {
        polarcons_shape shape = shape_of(32, 10, 6, 0x21);
        shape.modulation = i > 0 ? POLARCONS_16QAM : POLARCONS_QPSK;
        shape.multilevel = i > 1;
        polarcons_options options = options_of(POLARCONS_AUTO, 1);
        options.method = POLARCONS_GA;
        polarcons_code *code = NULL;
        REQUIRE(polarcons_code_construct(&shape, NULL, channel, &options, &code, NULL, NULL) ==
                POLARCONS_OK);
        const polarcons_decoder decoder = decoder_of(POLARCONS_SCL, 4);
        const double found = false_alarms(code, decoder, POLARCONS_AWGN, 15, POLARCONS_AUTO).bler;
        CHECK(found > 3 / 64.0 && found <= 4 / 64.0);
        CHECK_NEAR(false_alarms(code, decoder, POLARCONS_AWGN, 15, POLARCONS_COUNT).bler / found, 1,
                   0.15);
        polarcons_code_destroy(code);
    }
    polarcons_channel_destroy(channel);
}

int main(void) {
    RUN(syndromes_agree_with_counting_for_every_decoder);
    RUN(a_long_crc_needs_few_frames);
    RUN(ties_raise_it_in_fixed_point);
    RUN(a_punctured_information_bit_is_counted);
    RUN(qam_is_scrambled_noise);
    return TESTS_END();
}
