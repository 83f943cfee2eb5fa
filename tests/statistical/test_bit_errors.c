/* The bit error rate and its interval, against the decoding of every message under every error. */
#include "fixtures.h"

enum { LENGTH = 8, PATTERNS = 1 << LENGTH };

static double enumerated_ber(const polarcons_code *code, polarcons_decoder decoder, double p) {
    const uint32_t k = code->shape.message_bits;
    /* DSCF's metric depends on the scale of the LLRs. */
    const float size = (float)log((1 - p) / p);
    double sum = 0;
    for (uint32_t number = 0; number < 1U << k; number++) {
        uint8_t message[LENGTH];
        uint8_t sent[LENGTH];
        float llrs[PATTERNS * LENGTH];
        uint8_t decoded[PATTERNS * LENGTH];
        for (uint32_t i = 0; i < k; i++) {
            message[i] = number >> i & 1;
        }
        REQUIRE(polarcons_code_encode(code, message, sent) == POLARCONS_OK);
        for (uint32_t i = 0; i < PATTERNS * LENGTH; i++) {
            llrs[i] = sent[i % LENGTH] ^ (i / LENGTH >> i % LENGTH & 1) ? -size : size;
        }
        REQUIRE(polarcons_frames_decode(code, &decoder, NULL, PATTERNS, llrs, decoded) ==
                POLARCONS_OK);
        for (uint32_t pattern = 0; pattern < PATTERNS; pattern++) {
            double chance = 1;
            for (uint32_t j = 0; j < LENGTH; j++) {
                chance *= pattern >> j & 1 ? p : 1 - p;
            }
            for (uint32_t i = 0; i < k; i++) {
                sum += decoded[pattern * k + i] != message[i] ? chance : 0;
            }
        }
    }
    return sum / (k << k);
}

/* Counts have 5,000 errors and samples are good to 6 %, so 12 % is about four deviations. */
static void both_estimators_match_enumeration(void) {
    uint64_t seed = 3;
    const code_kind kinds[] = {AS_IT_IS, PAC, SYSTEMATIC};
    for (size_t i = 0; i < 4 * COUNT_OF(kinds); i++) {
        const polarcons_decoder decoder = decoder_of((polarcons_decoder_kind)(i % 4), 2);
        polarcons_code *code =
            code_of_kind(code_from_text("00111111", 2, 0x3), kinds[i / 4], &seed);
        polarcons_options options = options_of(POLARCONS_COUNT, i);
        options.count_bit_errors = true;
        options.errors = 5000;
        options.precision = 0.06;
        CHECK_NEAR(bler_at(code, decoder, POLARCONS_BSC, 0.05, options).ber /
                       enumerated_ber(code, decoder, 0.05),
                   1, 0.12);
        options.estimator = POLARCONS_RARE;
        CHECK_NEAR(bler_at(code, decoder, POLARCONS_BSC, 0.002, options).ber /
                       enumerated_ber(code, decoder, 0.002),
                   1, 0.12);
        polarcons_code_destroy(code);
    }
}

/* Nearly all of these errors are into light words, which the sampler finds separately. The count
 * has 2,000 errors and the samples are good to 6 %, so 15 % is about four deviations. */
static void errors_into_light_words_have_their_bits(void) {
    polarcons_code *code = classical_code(shape_of(64, 32, 0, 0), POLARCONS_5G, NULL);
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 4);
    polarcons_options options = options_of(POLARCONS_COUNT, 1);
    options.count_bit_errors = true;
    options.errors = 2000;
    options.precision = 0.06;
    const double counted = bler_at(code, list, POLARCONS_AWGN, 1, options).ber;
    options.estimator = POLARCONS_RARE;
    CHECK_NEAR(bler_at(code, list, POLARCONS_AWGN, 1, options).ber / counted, 1, 0.15);
    polarcons_code_destroy(code);
}

/* A failed frame has some 20 wrong bits, so an interval for independent bits would hold the truth
 * in a third of the runs. A true 95 % falls below 180 of 200 once in 800 seeds. */
static void the_interval_allows_for_bursts(void) {
    polarcons_code *code = classical_code(shape_of(128, 64, 0, 0), POLARCONS_PW, NULL);
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    polarcons_options options = options_of(POLARCONS_COUNT, 1000);
    options.count_bit_errors = true;
    options.errors = 40000;
    const double truth = bler_at(code, sc, POLARCONS_AWGN, -1, options).ber;
    uint32_t held = 0;
    options.errors = 30;
    for (options.seed = 0; options.seed < 200; options.seed++) {
        const polarcons_bler found = bler_at(code, sc, POLARCONS_AWGN, -1, options);
        held += found.ber_low <= truth && truth <= found.ber_high;
        CHECK(found.ber_high < 3 * found.ber_low);
    }
    CHECK(held >= 180);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(both_estimators_match_enumeration);
    RUN(errors_into_light_words_have_their_bits);
    RUN(the_interval_allows_for_bursts);
    return TESTS_END();
}
