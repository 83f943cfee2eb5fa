/* Counting and the soft estimator, against enumeration, closed forms and published figures. */
#include "enumerate.h"
#include "fixtures.h"
#include "support/statistics.h"

static polarcons_options until_errors(polarcons_estimator estimator, uint64_t errors) {
    polarcons_options options = options_of(estimator, 1);
    options.errors = errors;
    return options;
}

/* 20,000 errors have a standard deviation of at most 0.7 %; 3 % is over four of them. */
static void check_against_enumeration(const polarcons_code *code, polarcons_decoder decoder) {
    for (int i = 0; i < 4; i++) {
        const polarcons_channel_kind kind = i % 2 ? POLARCONS_BSC : POLARCONS_BEC;
        const double p = i % 2 ? 0.12 : 0.45;
        polarcons_channel *channel = channel_of(kind, p);
        decoder.arithmetic = (polarcons_arithmetic)(i / 2);
        const double counted =
            bler_at(code, decoder, kind, p, until_errors(POLARCONS_COUNT, 20000)).bler;
        CHECK_NEAR(counted / enumerated_bler(code, &decoder, channel), 1, 0.03);
        polarcons_channel_destroy(channel);
    }
}

static void counting_matches_enumeration_for_every_decoder(void) {
    polarcons_code *plain = code_from_text("00010111", 0, 0);
    polarcons_code *checked = code_from_text("00111111", 3, 0x3);
    const uint8_t flip_set[8] = {0, 0, 1, 0, 1};
    polarcons_decoder restricted = decoder_of(POLARCONS_DSCF, 2);
    restricted.flip_set = flip_set;
    check_against_enumeration(plain, decoder_of(POLARCONS_SC, 1));
    check_against_enumeration(plain, decoder_of(POLARCONS_SCL, 3));
    check_against_enumeration(checked, decoder_of(POLARCONS_SC, 1));
    check_against_enumeration(checked, decoder_of(POLARCONS_SCL, 2));
    check_against_enumeration(checked, decoder_of(POLARCONS_ASCL, 4));
    check_against_enumeration(checked, decoder_of(POLARCONS_DSCF, 3));
    check_against_enumeration(checked, restricted);
    polarcons_code_destroy(plain);
    polarcons_code_destroy(checked);
}

static void counting_matches_enumeration_with_dropped_bits(void) {
    polarcons_shape shape = shape_of(11, 2, 2, 0x3);
    for (polarcons_rate_match match = POLARCONS_MATCH_SHORTEN; match < POLARCONS_MATCH_5G;
         match++) {
        shape.rate_match = match;
        polarcons_code *code = classical_code(shape, POLARCONS_PW, NULL);
        check_against_enumeration(code, decoder_of(POLARCONS_SCL, 2));
        polarcons_code_destroy(code);
    }
}

/* Bit 0 depends on the punctured bit, so it is a coin toss however good the channel. */
static void a_punctured_tie_is_wrong_half_the_time(void) {
    polarcons_shape shape = shape_of(7, 2, 0, 0);
    shape.rate_match = POLARCONS_MATCH_PUNCTURE;
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create(&shape, (const uint8_t[]){1, 0, 0, 0, 0, 0, 0, 1}, &code) ==
            POLARCONS_OK);
    const polarcons_options options = until_errors(POLARCONS_COUNT, 10000);
    CHECK_NEAR(bler_at(code, decoder_of(POLARCONS_SC, 1), POLARCONS_AWGN, 30, options).bler, 0.5,
               0.015);
    polarcons_code_destroy(code);
}

/* The figures are good to 5 %, and 1,000 errors to 3.2 %; 17 % is three of both together. The
 * N = 1024 ones are AFF3CT's published curves. */
static void counting_matches_known_curves(void) {
    const struct {
        uint32_t n, crc_bits;
        polarcons_decoder_kind kind;
        uint32_t size;
        double esn0, bler;
    } cases[] = {
        {1024, 0, POLARCONS_SC, 1, -1.01, 1.02e-1}, {1024, 0, POLARCONS_SC, 1, -0.01, 1.54e-3},
        {256, 0, POLARCONS_SC, 1, -0.5, 5.62e-2},   {256, 0, POLARCONS_SC, 1, 0, 1.58e-2},
        {256, 16, POLARCONS_SCL, 2, 0, 1.68e-2},    {256, 16, POLARCONS_SCL, 4, 0, 3.84e-3},
        {256, 16, POLARCONS_SCL, 8, 0, 1.31e-3},    {256, 0, POLARCONS_SC, 1, 1.2, 3.6e-4}};
    const polarcons_options options = until_errors(POLARCONS_COUNT, 1000);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const polarcons_shape shape =
            shape_of(cases[i].n, cases[i].n / 2, cases[i].crc_bits, cases[i].crc_bits ? 0x1021 : 0);
        polarcons_code *code = classical_code(shape, POLARCONS_5G, NULL);
        const polarcons_bler got = bler_at(code, decoder_of(cases[i].kind, cases[i].size),
                                           POLARCONS_AWGN, cases[i].esn0, options);
        CHECK_NEAR(got.bler / cases[i].bler, 1, 0.17);
        CHECK(got.errors == 1000 && got.stop == POLARCONS_REACHED);
        CHECK(got.path_loss_errors + got.path_selection_errors == (cases[i].size > 1 ? 1000 : 0));
        polarcons_code_destroy(code);
    }
    polarcons_channel *bec = channel_of(POLARCONS_BEC, 0.35);
    polarcons_code *code = classical_code(shape_of(1024, 512, 0, 0), POLARCONS_BHATTACHARYYA, bec);
    CHECK_NEAR(bler_at(code, decoder_of(POLARCONS_SC, 1), POLARCONS_BEC, 0.35, options).bler /
                   2.29e-2,
               1, 0.17);
    polarcons_code_destroy(code);
    polarcons_channel_destroy(bec);
}

/* Known to two digits; 5,000 errors give about 1 %. The soft sum is not the counted rate. */
static void the_soft_estimate_has_its_known_values(void) {
    polarcons_code *code = classical_code(shape_of(256, 128, 0, 0), POLARCONS_5G, NULL);
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    const polarcons_options options = until_errors(POLARCONS_SOFT, 5000);
    CHECK_NEAR(bler_at(code, sc, POLARCONS_AWGN, -0.5, options).bler, 0.064, 0.004);
    sc.arithmetic = POLARCONS_EXACT;
    const polarcons_bler exact = bler_at(code, sc, POLARCONS_AWGN, -0.5, options);
    CHECK_NEAR(exact.bler, 0.071, 0.004);
    CHECK_NEAR((double)exact.errors / (double)exact.frames, 0.0525, 0.004);
    CHECK(exact.estimator == POLARCONS_SOFT && exact.low < exact.bler && exact.bler < exact.high);
    polarcons_code_destroy(code);
}

/* With no frozen bit after the first information bit, exact LLRs are true probabilities, so the
 * soft sum is the rate of path loss. 10,000 errors, of which a third are losses: 8 % is 4 sigma. */
static void the_list_profile_adds_up_to_path_loss(void) {
    polarcons_code *code = code_from_text("0000000011111111", 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, -3);
    polarcons_decoder list = decoder_of(POLARCONS_SCL, 4);
    list.arithmetic = POLARCONS_EXACT;
    const polarcons_options options = until_errors(POLARCONS_COUNT, 10000);
    double profile[16];
    polarcons_bler total = {.size = sizeof total};
    REQUIRE(polarcons_profile_estimate(code, &list, channel, &options, profile, &total) ==
            POLARCONS_OK);
    double sum = 0;
    for (uint32_t i = 0; i < 16; i++) {
        sum += profile[i];
    }
    CHECK_NEAR(sum / total.path_loss, 1, 0.08);
    CHECK_NEAR(sum / total.bler, 1, 1e-5);
    CHECK(profile[7] == 0 && profile[10] > 1e-3);
    CHECK_NEAR(profile[8] / exp(-30), 1, 1e-4); /* no path is lost yet, so the clip shows */
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

static void no_errors_give_an_upper_bound(void) {
    polarcons_code *code = code_from_text("00010111", 0, 0);
    for (polarcons_estimator estimator = POLARCONS_AUTO; estimator <= POLARCONS_RARE; estimator++) {
        polarcons_options options = options_of(estimator, 1);
        options.max_frames = 1000;
        const polarcons_bler got =
            bler_at(code, decoder_of(POLARCONS_SC, 1), POLARCONS_BSC, 0, options);
        CHECK(got.errors == 0 && got.frames == 1000 && got.stop == POLARCONS_FRAME_LIMIT);
        CHECK(got.bler < 1e-20 && got.high > 2.9e-3 && got.high < 3.7e-3);
    }
    polarcons_code_destroy(code);
}

static double table_bler(const polarcons_code *code, const double *given_0, uint32_t outputs) {
    double given_1[256];
    for (uint32_t y = 0; y < outputs; y++) {
        given_1[y] = given_0[outputs - 1 - y];
    }
    polarcons_channel *channel = NULL;
    REQUIRE(polarcons_channel_create_table(given_0, given_1, outputs, NULL, &channel) ==
            POLARCONS_OK);
    const polarcons_options options = until_errors(POLARCONS_COUNT, 10000);
    polarcons_bler result = {.size = sizeof result};
    REQUIRE(polarcons_bler_estimate(code, NULL, channel, &options, &result) == POLARCONS_OK);
    polarcons_channel_destroy(channel);
    return result.bler;
}

/* The same noise drives both sides, so they agree far better than 10,000 errors would promise. */
static void tables_give_the_channels_that_they_describe(void) {
    polarcons_code *code = classical_code(shape_of(128, 64, 0, 0), POLARCONS_5G, NULL);
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    const polarcons_options options = until_errors(POLARCONS_COUNT, 10000);
    CHECK_NEAR(table_bler(code, (const double[]){0.05, 0.95}, 2) /
                   bler_at(code, sc, POLARCONS_BSC, 0.05, options).bler,
               1, 1e-3);
    CHECK_NEAR(table_bler(code, (const double[]){0, 0.3, 0.7}, 3) /
                   bler_at(code, sc, POLARCONS_BEC, 0.3, options).bler,
               1, 1e-3);
    double quantised[256];
    for (int y = 0; y < 256; y++) {
        const double lower = y == 0 ? 1 : normal_tail(((y - 128) / 32.0 - 1) * M_SQRT2);
        quantised[y] = lower - (y == 255 ? 0 : normal_tail(((y - 127) / 32.0 - 1) * M_SQRT2));
    }
    const double bler = table_bler(code, quantised, 256);
    CHECK(bler < bler_at(code, sc, POLARCONS_AWGN, -0.02, options).bler);
    CHECK(bler > bler_at(code, sc, POLARCONS_AWGN, 0.02, options).bler);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(counting_matches_enumeration_for_every_decoder);
    RUN(counting_matches_enumeration_with_dropped_bits);
    RUN(a_punctured_tie_is_wrong_half_the_time);
    RUN(counting_matches_known_curves);
    RUN(the_soft_estimate_has_its_known_values);
    RUN(the_list_profile_adds_up_to_path_loss);
    RUN(no_errors_give_an_upper_bound);
    RUN(tables_give_the_channels_that_they_describe);
    return TESTS_END();
}
