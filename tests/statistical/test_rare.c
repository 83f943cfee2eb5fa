/* Rare-event sampling and the threshold search. tools/coverage.sh is the long form of this study.
 */
#include "closed_forms.h"
#include "enumerate.h"
#include "fixtures.h"

static const char REPETITION[] = "0000000000000001";

/* Of 10 honest 95 % intervals, 3 or more miss once in 90 tries, and the seeds are fixed. Each run
 * is good to 10 % or better, so 10 % is at least three standard deviations of their mean. */
static void check_coverage(const polarcons_code *code, polarcons_decoder decoder,
                           polarcons_channel_kind kind, double point, double truth) {
    int covered = 0;
    double mean = 0;
    for (uint64_t seed = 1; seed <= 10; seed++) {
        const polarcons_bler got =
            bler_at(code, decoder, kind, point, options_of(POLARCONS_RARE, seed));
        CHECK(got.stop == POLARCONS_REACHED && got.high <= 1.2 * got.bler);
        covered += got.low <= truth && truth <= got.high;
        mean += got.bler / 10;
    }
    CHECK(covered >= 8);
    CHECK_NEAR(mean / truth, 1, 0.1);
}

static void a_repetition_code_at_1e_9_on_each_channel(void) {
    const double points[] = {[POLARCONS_AWGN] = 0.5,
                             [POLARCONS_BEC] = 0.286,
                             [POLARCONS_BSC] = 0.025,
                             [POLARCONS_RAYLEIGH] = 3.6};
    polarcons_code *code = code_from_text(REPETITION, 0, 0);
    for (polarcons_channel_kind kind = POLARCONS_AWGN; kind < POLARCONS_TABLE; kind++) {
        check_coverage(code, decoder_of(POLARCONS_SC, 1), kind, points[kind],
                       repetition_bler(16, kind, points[kind]));
    }
    /* 10,000 errors are good to 1 %. */
    polarcons_options options = options_of(POLARCONS_COUNT, 1);
    options.errors = 10000;
    CHECK_NEAR(bler_at(code, decoder_of(POLARCONS_SC, 1), POLARCONS_RAYLEIGH, -6, options).bler /
                   repetition_bler(16, POLARCONS_RAYLEIGH, -6),
               1, 0.04);
    polarcons_code_destroy(code);
}

static void sampling_matches_enumeration(void) {
    polarcons_code *code = code_from_text("00111111", 3, 0x3);
    for (polarcons_decoder_kind kind = POLARCONS_SCL; kind <= POLARCONS_ASCL; kind++) {
        const polarcons_decoder decoder = decoder_of(kind, 4);
        polarcons_channel *channel = channel_of(POLARCONS_BEC, 0.03);
        check_coverage(code, decoder, POLARCONS_BEC, 0.03,
                       enumerated_bler(code, &decoder, channel));
        polarcons_channel_destroy(channel);
    }
    polarcons_code_destroy(code);
}

/* The figures are good to 10 % and ours to about 6 %; 27 % is over two of both together. */
static void sampling_matches_known_curves(void) {
    const struct {
        uint32_t crc_bits;
        polarcons_decoder_kind kind;
        uint32_t size;
        double esn0, bler;
    } cases[] = {{0, POLARCONS_SC, 1, 2, 2.55e-5},
                 {0, POLARCONS_SC, 1, 4, 1.05e-8},
                 {16, POLARCONS_SCL, 2, 2.3, 1.35e-6},
                 {16, POLARCONS_SCL, 4, 2.5, 7.1e-9},
                 {16, POLARCONS_DSCF, 10, 1, 1.7e-4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        polarcons_code *code =
            classical_code(shape_of(256, 128, cases[i].crc_bits, cases[i].crc_bits ? 0x1021 : 0),
                           POLARCONS_5G, NULL);
        const polarcons_bler got =
            bler_at(code, decoder_of(cases[i].kind, cases[i].size), POLARCONS_AWGN, cases[i].esn0,
                    options_of(POLARCONS_RARE, 1));
        CHECK_NEAR(got.bler / cases[i].bler, 1, 0.27);
        CHECK(got.frames < 3000000);
        CHECK(got.undetected <= got.undetected_high && got.undetected_high <= got.high);
        polarcons_code_destroy(code);
    }
}

/* 2,000 counted errors and the sampler's 5 % leave about 4 % on a share above a fifth. */
static void sampling_splits_errors_as_counting_does(void) {
    polarcons_code *code = classical_code(shape_of(64, 32, 3, 0x3), POLARCONS_5G, NULL);
    polarcons_options options = options_of(POLARCONS_COUNT, 1);
    options.errors = 2000;
    options.precision = 0.05;
    const polarcons_bler counted =
        bler_at(code, decoder_of(POLARCONS_SCL, 4), POLARCONS_AWGN, 1, options);
    options.estimator = POLARCONS_RARE;
    const polarcons_bler sampled =
        bler_at(code, decoder_of(POLARCONS_SCL, 4), POLARCONS_AWGN, 1, options);
    CHECK_NEAR(sampled.path_loss / counted.path_loss, 1, 0.18);
    CHECK_NEAR(sampled.path_selection / counted.path_selection, 1, 0.18);
    CHECK_NEAR(sampled.undetected / counted.undetected, 1, 0.18);
    polarcons_code_destroy(code);
}

/* Here nearly every frame's margin is beyond the surrogate's greatest LLR. */
static void a_list_is_sampled_where_typical_frames_are_very_safe(void) {
    polarcons_code *code = classical_code(shape_of(64, 8, 0, 0), POLARCONS_5G, NULL);
    const polarcons_bler floored = bler_at(code, decoder_of(POLARCONS_SCL, 2), POLARCONS_AWGN, 10,
                                           options_of(POLARCONS_RARE, 1));
    CHECK(floored.high < 1e-15);
    polarcons_code_destroy(code);
}

/* With one bit and exact LLRs, E[P'] is the BLER. */
static void a_sampled_profile_matches_the_closed_form(void) {
    polarcons_code *code = code_from_text(REPETITION, 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0.5);
    double profile[16];
    polarcons_bler total = {.size = sizeof total};
    REQUIRE(polarcons_profile_estimate(code, NULL, channel, NULL, profile, &total) == POLARCONS_OK);
    CHECK(total.estimator == POLARCONS_RARE && profile[14] == 0);
    CHECK_NEAR(profile[15] / repetition_bler(16, POLARCONS_AWGN, 0.5), 1, 0.2);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

static void auto_picks_the_cheaper_and_limits_are_reported(void) {
    polarcons_code *code = code_from_text(REPETITION, 0, 0);
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    const polarcons_bler common = bler_at(code, sc, POLARCONS_AWGN, -8, options);
    CHECK(common.estimator == POLARCONS_COUNT && common.high <= 1.2 * common.bler);
    CHECK(bler_at(code, sc, POLARCONS_AWGN, 0, options).estimator == POLARCONS_RARE);
    options.errors = 20;
    CHECK(bler_at(code, sc, POLARCONS_AWGN, -8, options).errors == 20);
    const polarcons_bler floored = bler_at(code, sc, POLARCONS_AWGN, 20, options);
    CHECK(floored.stop == POLARCONS_FLOOR && floored.bler == 0 && floored.high > 0 &&
          floored.high < 1e-15);
    options.precision = 0.01;
    options.max_frames = 1000000;
    const polarcons_bler cut = bler_at(code, sc, POLARCONS_AWGN, 0, options);
    CHECK(cut.stop == POLARCONS_FRAME_LIMIT && cut.frames <= 1000000 && cut.low > 0);
    polarcons_code_destroy(code);
}

/* At the point found, the true BLER is within 20 % of the target: four standard deviations. */
static void thresholds_match_closed_forms(void) {
    polarcons_code *code = code_from_text(REPETITION, 0, 0);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    int covered = 0;
    for (int i = 0; i < 12; i++) {
        const polarcons_channel_kind kind = (polarcons_channel_kind)(i % 4);
        options.target_bler = (const double[]){0.1, 1e-4, 1e-9}[i / 4];
        polarcons_threshold found = {.size = sizeof found};
        REQUIRE(polarcons_threshold_find(code, NULL, kind, &options, &found) == POLARCONS_OK);
        CHECK_NEAR(repetition_bler(16, kind, found.point) / options.target_bler, 1, 0.2);
        covered += (repetition_bler(16, kind, found.low) > options.target_bler) !=
                   (repetition_bler(16, kind, found.high) > options.target_bler);
    }
    CHECK(covered >= 10);
    polarcons_code_destroy(code);
}

static void a_threshold_keeps_within_max_frames(void) {
    polarcons_code *code = code_from_text(REPETITION, 0, 0);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.target_bler = 1e-6;
    polarcons_threshold whole = {.size = sizeof whole};
    polarcons_threshold cut = whole;
    REQUIRE(polarcons_threshold_find(code, NULL, POLARCONS_AWGN, &options, &whole) == POLARCONS_OK);
    options.max_frames = whole.decodes * 3 / 4;
    REQUIRE(polarcons_threshold_find(code, NULL, POLARCONS_AWGN, &options, &cut) == POLARCONS_OK);
    CHECK(whole.stop == POLARCONS_REACHED && cut.stop == POLARCONS_FRAME_LIMIT);
    CHECK(cut.decodes <= options.max_frames && cut.low < whole.high && whole.low < cut.high);
    options.max_frames = 1000;
    CHECK(polarcons_threshold_find(code, NULL, POLARCONS_AWGN, &options, &cut) ==
          POLARCONS_OUT_OF_FRAMES);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(a_repetition_code_at_1e_9_on_each_channel);
    RUN(sampling_matches_enumeration);
    RUN(sampling_matches_known_curves);
    RUN(sampling_splits_errors_as_counting_does);
    RUN(a_list_is_sampled_where_typical_frames_are_very_safe);
    RUN(a_sampled_profile_matches_the_closed_form);
    RUN(auto_picks_the_cheaper_and_limits_are_reported);
    RUN(thresholds_match_closed_forms);
    RUN(a_threshold_keeps_within_max_frames);
    return TESTS_END();
}
