/* What the sampler makes of a code's light words. */
#include "closed_forms.h"
#include "enumerate.h"
#include "fixtures.h"

static void pair_errors_are_those_of_repetition_codes(void) {
    const double points[] = {-3, 0.2, 0.05, 4};
    for (polarcons_channel_kind kind = POLARCONS_AWGN; kind < POLARCONS_TABLE; kind++) {
        polarcons_channel *channel = channel_of(kind, points[kind]);
        for (uint32_t weight = 1; weight < 40; weight++) {
            CHECK_NEAR(polarcons_channel_pair_error(channel, weight) /
                           repetition_bler(weight, kind, points[kind]),
                       1, 1e-9);
        }
        polarcons_channel_destroy(channel);
    }
}

/* RM(1,5) has 62 words of weight 16, and a list of 32 drops paths only at the last bit, so it is
 * maximum likelihood. One channel takes 64, so that a long list is sampled too. At these
 * points the words' errors hardly overlap. A run is good to 2 %. */
static void a_floor_meets_its_union_bound_on_each_channel(void) {
    const double points[] = {2, 0.2, 0.005, 6};
    polarcons_code *code = classical_code(shape_of(32, 6, 0, 0), POLARCONS_RM, NULL);
    for (polarcons_channel_kind kind = POLARCONS_AWGN; kind < POLARCONS_TABLE; kind++) {
        const polarcons_decoder list = decoder_of(POLARCONS_SCL, kind == POLARCONS_AWGN ? 64 : 32);
        const polarcons_bler got =
            bler_at(code, list, kind, points[kind], options_of(POLARCONS_RARE, 1));
        const double bound = 62 * repetition_bler(16, kind, points[kind]);
        CHECK(got.stop == POLARCONS_REACHED && got.path_loss == 0);
        /* On the BSC eight errors are mostly shared by several words. */
        CHECK(kind == POLARCONS_BSC ? got.bler > bound / 2 && got.low < bound
                                    : fabs(got.bler / bound - 1) < 0.08);
    }
    polarcons_code_destroy(code);
}

/* Six words of weight 12 make nine tenths of the errors; the rest is under a quarter. */
static void a_floor_of_six_words_is_quick(void) {
    polarcons_code *code = classical_code(shape_of(128, 64, 11, 0x621), POLARCONS_5G, NULL);
    const polarcons_bler got = bler_at(code, decoder_of(POLARCONS_SCL, 32), POLARCONS_AWGN, 3,
                                       options_of(POLARCONS_RARE, 1));
    CHECK(got.stop == POLARCONS_REACHED && got.frames <= 2000000);
    CHECK_NEAR(got.bler / (6 * repetition_bler(12, POLARCONS_AWGN, 3)), 1.12, 0.13);
    polarcons_code_destroy(code);
}

/* With parity bits, and with bits that are dropped or sent twice. The runs are good to 8 % or
 * better, so their mean is to 2 %. */
static void sampling_matches_enumeration(void) {
    uint64_t seed = 1;
    double mean = 0;
    int held = 0;
    enum { ROUNDS = 16 };
    for (uint32_t round = 0; round < ROUNDS; round++) {
        polarcons_shape shape = shape_of(11, 3, 2, 0x3);
        shape.rate_match = round % 2 ? POLARCONS_MATCH_SHORTEN : POLARCONS_MATCH_PUNCTURE;
        polarcons_code *code = code_of_kind(classical_code(shape, POLARCONS_RM, NULL),
                                            (code_kind)(SPARSE_ROWS + round / 4), &seed);
        const polarcons_decoder decoder =
            decoder_of(round % 4 < 3 ? POLARCONS_SCL : POLARCONS_ASCL, 4);
        const polarcons_channel_kind kind = round % 3 ? POLARCONS_BEC : POLARCONS_BSC;
        polarcons_channel *channel = channel_of(kind, kind == POLARCONS_BEC ? 0.02 : 0.001);
        const double truth = enumerated_bler(code, &decoder, channel);
        const polarcons_bler got =
            bler_at(code, decoder, kind, channel->point, options_of(POLARCONS_RARE, round));
        CHECK_NEAR(got.bler / truth, 1, 0.28);
        held += got.low <= truth && truth <= got.high;
        mean += got.bler / truth / ROUNDS;
        polarcons_channel_destroy(channel);
        polarcons_code_destroy(code);
    }
    CHECK(held >= ROUNDS - 3);
    CHECK_NEAR(mean, 1, 0.07);
}

/* Counting 6e8 frames gave a BLER of 2.2e-3, and 409 undetected errors. The mean of three
 * runs is good to 7 %. */
static void undetected_errors_are_resolved_far_below_the_bler(void) {
    polarcons_code *code = classical_code(shape_of(64, 24, 11, 0x621), POLARCONS_5G, NULL);
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 2);
    double mean = 0;
    for (uint64_t seed = 1; seed <= 3; seed++) {
        const polarcons_bler got =
            bler_at(code, list, POLARCONS_AWGN, 1, options_of(POLARCONS_RARE, seed));
        CHECK(got.undetected_high < got.bler / 1000);
        mean += got.undetected / 3;
    }
    CHECK_NEAR(mean / (409 / 6e8), 1, 0.25);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    CHECK(bler_at(code, list, POLARCONS_AWGN, 1, options).undetected_high > 1e-5);
    options.max_undetected = 1e-6;
    CHECK(bler_at(code, list, POLARCONS_AWGN, 1, options).undetected_high <= 1e-6);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(pair_errors_are_those_of_repetition_codes);
    RUN(a_floor_meets_its_union_bound_on_each_channel);
    RUN(a_floor_of_six_words_is_quick);
    RUN(sampling_matches_enumeration);
    RUN(undetected_errors_are_resolved_far_below_the_bler);
    return TESTS_END();
}
