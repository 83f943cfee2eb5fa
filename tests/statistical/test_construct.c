/* The sampled constructions. Every code is scored on a seed that did not build it. */
#include "fixtures.h"

typedef struct {
    polarcons_code *code;
    polarcons_report report;
    polarcons_bler estimate;
} built;

static polarcons_options with_method(polarcons_method method, polarcons_effort effort) {
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.method = method;
    options.effort = effort;
    return options;
}

static built build(polarcons_shape shape, polarcons_decoder decoder, polarcons_channel_kind kind,
                   double point, polarcons_options options) {
    polarcons_channel *channel = channel_of(kind, point);
    built result = {.report.size = sizeof result.report, .estimate.size = sizeof result.estimate};
    REQUIRE(polarcons_code_construct(&shape, &decoder, channel, &options, &result.code,
                                     &result.report, &result.estimate) == POLARCONS_OK);
    CHECK(result.code->shape.message_bits == shape.message_bits);
    polarcons_channel_destroy(channel);
    return result;
}

static double fresh_bler(const polarcons_code *code, polarcons_decoder decoder, double esn0) {
    polarcons_options options = options_of(POLARCONS_RARE, 99);
    options.precision = 0.06;
    return bler_at(code, decoder, POLARCONS_AWGN, esn0, options).bler;
}

static polarcons_properties describe(const polarcons_code *code) {
    polarcons_properties properties = {.size = sizeof properties};
    REQUIRE(polarcons_code_describe(code, &properties) == POLARCONS_OK);
    return properties;
}

static bool has_mask(built result, const char *text) {
    polarcons_code *want = code_from_text(text, 0, 0);
    const bool same = memcmp(want->coding.mask, result.code->coding.mask, want->coding.n) == 0;
    polarcons_code_destroy(want);
    polarcons_code_destroy(result.code);
    return same;
}

static void small_codes_are_the_known_ones(void) {
    const polarcons_method methods[] = {POLARCONS_REFINED, POLARCONS_GREEDY,
                                        POLARCONS_GREEDY_LITERAL, POLARCONS_MC};
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const polarcons_options options = with_method(methods[i], POLARCONS_NORMAL);
        CHECK(has_mask(build(shape_of(2, 1, 0, 0), sc, POLARCONS_AWGN, 0, options), "01"));
        CHECK(has_mask(build(shape_of(4, 1, 0, 0), sc, POLARCONS_BEC, 0.4, options), "0001"));
        CHECK(has_mask(build(shape_of(8, 4, 0, 0), sc, POLARCONS_BSC, 0.1, options), "00010111"));
        CHECK(has_mask(build(shape_of(16, 4, 0, 0), sc, POLARCONS_BEC, 0.5, options),
                       "0000000000010111"));
        CHECK(has_mask(build(shape_of(4, 0, 0, 0), sc, POLARCONS_AWGN, 0, options), "0000"));
        CHECK(has_mask(build(shape_of(4, 4, 0, 0), sc, POLARCONS_AWGN, 0, options), "1111"));
        CHECK(has_mask(build(shape_of(8, 4, 0, 0), sc, POLARCONS_BSC, 0.5, options), "00010111"));
    }
}

static void without_errors_the_mask_is_sound_and_flagged(void) {
    const polarcons_method methods[] = {POLARCONS_REFINED, POLARCONS_GREEDY,
                                        POLARCONS_GREEDY_LITERAL};
    for (size_t i = 0; i < 2 * COUNT_OF(methods); i++) {
        const polarcons_options options = with_method(methods[i / 2], POLARCONS_QUICK);
        const built result = build(shape_of(8, 4, 0, 0), decoder_of(POLARCONS_SC, 1),
                                   i % 2 ? POLARCONS_BSC : POLARCONS_AWGN, i % 2 ? 0 : 40, options);
        CHECK(result.report.unresolved_bits == 4);
        CHECK(result.estimate.stop == POLARCONS_FLOOR && result.estimate.high < 1e-15);
        CHECK(has_mask(result, "00010111"));
    }
}

/* 5G has 3.6e-4 here. The fresh score is good to 3 %. */
static void greedy_beats_5g_under_sc(void) {
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    const built result = build(shape_of(256, 128, 0, 0), sc, POLARCONS_AWGN, 1.2,
                               with_method(POLARCONS_GREEDY, POLARCONS_NORMAL));
    CHECK(fresh_bler(result.code, sc, 1.2) <= 1.9e-4);
    polarcons_code_destroy(result.code);
}

/* As printed, Algorithm 3 never freezes the first log2 L bits. */
static void greedy_repairs_the_blind_spot_of_the_list(void) {
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 4);
    const built literal = build(shape_of(64, 24, 6, 0x21), list, POLARCONS_AWGN, -1,
                                with_method(POLARCONS_GREEDY_LITERAL, POLARCONS_NORMAL));
    CHECK(literal.code->coding.mask[0] && literal.code->coding.mask[1] &&
          describe(literal.code).minimum_distance == 1);
    const built repaired = build(shape_of(256, 128, 16, 0x1021), list, POLARCONS_AWGN, 0.8,
                                 with_method(POLARCONS_GREEDY, POLARCONS_NORMAL));
    CHECK(describe(repaired.code).minimum_distance >= 8);
    CHECK(fresh_bler(repaired.code, list, 0.8) <= 1.2e-4);
    polarcons_code_destroy(literal.code);
    polarcons_code_destroy(repaired.code);
}

/* GA has 2.7e-4 at this Eb/N0 of 3.2 dB. The report's own figure is good to 20 %. */
static void refined_beats_ga_under_a_list(void) {
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 4);
    const double esn0 = 3.2 + 10 * log10(0.5);
    const built result = build(shape_of(256, 128, 0, 0), list, POLARCONS_AWGN, esn0,
                               with_method(POLARCONS_REFINED, POLARCONS_NORMAL));
    const double bler = fresh_bler(result.code, list, esn0);
    CHECK(bler <= 2.1e-4);
    CHECK_NEAR(result.estimate.bler / bler, 1, 0.28);
    CHECK(result.report.classical_gain_db >= 0 && isnan(result.report.nr_bler));
    CHECK(describe(result.code).contiguous);
    polarcons_code_destroy(result.code);
}

/* The point is good to 10 % of the BLER and the fresh score to 3 %. */
static void a_target_is_met_where_the_report_says(void) {
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    const polarcons_method methods[] = {POLARCONS_REFINED, POLARCONS_GREEDY, POLARCONS_GA,
                                        POLARCONS_PW};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        polarcons_options options = with_method(methods[i], POLARCONS_NORMAL);
        options.target_bler = 1e-6;
        const built result = build(shape_of(32, 12, 0, 0), sc, POLARCONS_AWGN, 0, options);
        CHECK_NEAR(fresh_bler(result.code, sc, result.report.point) / 1e-6, 1, 0.2);
        CHECK(result.report.point_low < result.report.point &&
              result.report.point < result.report.point_high);
        polarcons_code_destroy(result.code);
    }
}

/* The figures at a deep target come from the threshold's samples, unless frames are limited. Each
 * BLER is good to 10 % and its fresh score to 3 %; the undetected part is good to about 15 %. */
static void figures_at_a_target_match_fresh_ones(void) {
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 4);
    for (uint64_t limit = 0; limit <= 2000000; limit += 2000000) {
        polarcons_options options = with_method(POLARCONS_5G, POLARCONS_NORMAL);
        options.target_bler = 1e-6;
        options.max_frames = limit;
        const built result = build(shape_of(64, 24, 6, 0x21), list, POLARCONS_AWGN, 0, options);
        options = options_of(POLARCONS_RARE, 99);
        options.precision = 0.06;
        const polarcons_bler got = result.estimate;
        const polarcons_bler fresh =
            bler_at(result.code, list, POLARCONS_AWGN, result.report.point, options);
        CHECK((fabs(got.bler / 1e-6 - 1) < 1e-9) == (limit == 0));
        CHECK(got.low < fresh.high && fresh.low < got.high && got.high < 1.2 * got.bler);
        CHECK_NEAR(got.bler / fresh.bler, 1, 0.2);
        CHECK_NEAR(got.undetected / fresh.undetected, 1, 0.28);
        CHECK_NEAR((got.path_loss + got.path_selection) / got.bler, 1, 1e-9);
        CHECK(got.frames > 0 && got.undetected < got.undetected_high);
        polarcons_code_destroy(result.code);
    }
}

/* Without a CRC this list's BLER is several times that with the right one. */
static void the_crc_search_gains_and_keeps_its_bound(void) {
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 8);
    polarcons_options options = with_method(POLARCONS_REFINED, POLARCONS_QUICK);
    const built plain = build(shape_of(64, 32, 0, 0), list, POLARCONS_AWGN, 2, options);
    options.search_crc = true;
    const built best = build(shape_of(64, 32, 0, 0), list, POLARCONS_AWGN, 2, options);
    CHECK(best.code->shape.crc_bits > 0 && best.estimate.high < plain.estimate.low);
    options.max_undetected = best.estimate.undetected / 10;
    const built safe = build(shape_of(64, 32, 0, 0), list, POLARCONS_AWGN, 2, options);
    CHECK(safe.code->shape.crc_bits > best.code->shape.crc_bits);
    CHECK(bler_at(safe.code, list, POLARCONS_AWGN, 2, options_of(POLARCONS_RARE, 99)).undetected <=
          options.max_undetected);
    polarcons_code_destroy(plain.code);
    polarcons_code_destroy(best.code);
    polarcons_code_destroy(safe.code);
}

/* Both scores are good to 3 %, so 15 % is over three standard deviations. */
static void any_pattern_is_no_worse_than_5g(void) {
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 2);
    polarcons_shape shape = shape_of(44, 20, 6, 0x21);
    shape.rate_match = POLARCONS_MATCH_AUTO;
    const built result =
        build(shape, list, POLARCONS_AWGN, 2, with_method(POLARCONS_REFINED, POLARCONS_NORMAL));
    shape.rate_match = POLARCONS_MATCH_5G;
    polarcons_code *nr = classical_code(shape, POLARCONS_5G, NULL);
    CHECK(result.code->shape.rate_match != POLARCONS_MATCH_AUTO && result.code->shape.length == 44);
    CHECK(fresh_bler(result.code, list, 2) < 1.15 * fresh_bler(nr, list, 2));
    polarcons_code_destroy(nr);
    polarcons_code_destroy(result.code);
}

int main(void) {
    RUN(small_codes_are_the_known_ones);
    RUN(without_errors_the_mask_is_sound_and_flagged);
    RUN(greedy_beats_5g_under_sc);
    RUN(greedy_repairs_the_blind_spot_of_the_list);
    RUN(refined_beats_ga_under_a_list);
    RUN(a_target_is_met_where_the_report_says);
    RUN(figures_at_a_target_match_fresh_ones);
    RUN(the_crc_search_gains_and_keeps_its_bound);
    RUN(any_pattern_is_no_worse_than_5g);
    return TESTS_END();
}
