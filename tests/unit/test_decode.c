/* The reference decoders and the public decoder, against what must hold of any implementation. */
#include "decoder/sc/sc.h"
#include "decoder/tree/arithmetic.h"
#include "enumerate.h"
#include "fixtures.h"

static const char MASK_32[] = "00000001000101110001011101111111";

static void noisy_zeros(float *llr, uint32_t n, double mean, uint64_t *seed) {
    for (uint32_t i = 0; i < n; i++) {
        llr[i] = (float)(mean + sqrt(2 * mean) * test_normal(seed));
    }
}

static void exact_arithmetic_matches_libm(void) {
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        const float a = (float)(5 * test_normal(&seed));
        const float b = (float)(5 * test_normal(&seed));
        const double want = log((1 + exp((double)a + b)) / (exp((double)a) + exp((double)b)));
        CHECK_NEAR(check_node(a, b, true), want, 1.4e-4); /* two softplus errors of 7e-5 */
        CHECK_NEAR(zero_penalty(a, true), log1p(exp(-(double)a)), 7e-5);
        CHECK((check_node(a * 1e-6F, b, true) < 0) == (a * b < 0));
    }
    CHECK(check_node(0, 3, true) == 0);
}

static void sc_has_the_known_error_rates(void) {
    const struct {
        polarcons_channel_kind kind;
        double p, bler;
    } cases[] = {{POLARCONS_BEC, 0.5, 0.265380859375},
                 {POLARCONS_BEC, 0.8, 0.75169792},
                 {POLARCONS_BSC, 0.1, 0.1496944},
                 {POLARCONS_BSC, 0.5, 0.9375}};
    polarcons_code *code = code_from_text("00010111", 0, 0);
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        polarcons_channel *channel = channel_of(cases[i].kind, cases[i].p);
        CHECK_NEAR(enumerated_bler(code, &sc, channel), cases[i].bler, 1e-12);
        polarcons_channel_destroy(channel);
    }
    polarcons_code_destroy(code);
}

static void one_path_or_no_flips_is_sc(void) {
    polarcons_code *code = code_from_text(MASK_32, 4, 0x3);
    const polarcons_decoder decoders[] = {decoder_of(POLARCONS_SC, 1), decoder_of(POLARCONS_SCL, 1),
                                          decoder_of(POLARCONS_DSCF, 0),
                                          decoder_of(POLARCONS_ASCL, 1)};
    uint64_t seed = 2;
    for (int frame = 0; frame < 500; frame++) {
        float llr[32];
        uint8_t u[COUNT_OF(decoders)][32];
        noisy_zeros(llr, 32, 2, &seed);
        for (size_t i = 0; i < COUNT_OF(decoders); i++) {
            REQUIRE(reference_decode(code, &decoders[i], llr, u[i]) == POLARCONS_OK);
            CHECK(memcmp(u[0], u[i], 32) == 0);
        }
    }
    polarcons_code_destroy(code);
}

static double correlation(const polarcons_code *code, const uint8_t *message, const float *llr) {
    uint8_t x[32];
    REQUIRE(polarcons_code_encode(code, message, x) == POLARCONS_OK);
    double sum = 0;
    for (uint32_t j = 0; j < code->coding.n; j++) {
        sum += x[j] ? -llr[j] : llr[j];
    }
    return sum / 2;
}

/* Its choice may fall short of the likeliest word only by rounding. */
static void a_full_list_is_maximum_likelihood(void) {
    polarcons_code *code = code_from_text("00000001000100010001000100000111", 0, 0);
    polarcons_decoder decoder = decoder_of(POLARCONS_SCL, 256);
    uint64_t seed = 3;
    for (int frame = 0; frame < 200; frame++) {
        float llr[32];
        uint8_t message[8];
        noisy_zeros(llr, 32, 0.7, &seed);
        double best = -INFINITY;
        for (uint32_t value = 0; value < 256; value++) {
            for (uint32_t i = 0; i < 8; i++) {
                message[i] = value >> i & 1;
            }
            best = fmax(best, correlation(code, message, llr));
        }
        decoder.arithmetic = (polarcons_arithmetic)(frame % 2);
        REQUIRE(polarcons_frames_decode(code, &decoder, NULL, 1, llr, message) == POLARCONS_OK);
        CHECK_NEAR(correlation(code, message, llr), best, frame % 2 ? 2e-3 : 1e-5);
    }
    polarcons_code_destroy(code);
}

/* The paper's product, in doubles, names the flip; with one attempt DSCF must make just that one.
 */
static void dscf_flips_the_bit_that_the_paper_names(void) {
    polarcons_code *code = code_from_text(MASK_32, 6, 0x21);
    polarcons_decoder decoder = decoder_of(POLARCONS_DSCF, 1);
    arena memory = {0};
    const code_model model = model_create(code, &memory);
    uint8_t even_bits[32];
    uint64_t seed = 4;
    int repaired = 0;
    for (int frame = 0; frame < 3000; frame++) {
        float llr[32];
        float bit_llr[32];
        uint8_t want[32];
        uint8_t flipped[32];
        uint8_t got[32];
        noisy_zeros(llr, 32, 2.5, &seed);
        REQUIRE(sc_reference(&model, &decoder, llr, 32, want, bit_llr) == POLARCONS_OK);
        decoder.flip_set = frame % 2 ? even_bits : NULL;
        double product = 1;
        double best = 0;
        uint32_t flip = 32;
        for (uint32_t i = 0; i < 32; i++) {
            even_bits[i] = i % 2 == 0;
            const double odds = exp(-0.3367 * fabsf(bit_llr[i]));
            product /= code->coding.mask[i] ? 1 + odds : 1;
            if (code->coding.mask[i] && (frame % 2 == 0 || even_bits[i]) && odds * product > best) {
                best = odds * product;
                flip = i;
            }
        }
        REQUIRE(sc_reference(&model, &decoder, llr, flip, flipped, bit_llr) == POLARCONS_OK);
        const bool repairs = !is_codeword(code, want) && is_codeword(code, flipped);
        REQUIRE(reference_decode(code, &decoder, llr, got) == POLARCONS_OK);
        CHECK(memcmp(got, repairs ? flipped : want, 32) == 0);
        repaired += repairs;
    }
    CHECK(repaired > 100);
    arena_free(&memory);
    polarcons_code_destroy(code);
}

static void infinite_llrs_decode_and_nan_is_refused(void) {
    polarcons_shape shape = shape_of(24, 8, 6, 0x21);
    for (polarcons_rate_match match = POLARCONS_MATCH_SHORTEN; match <= POLARCONS_MATCH_5G;
         match++) {
        shape.rate_match = match;
        polarcons_code *code = classical_code(shape, POLARCONS_5G, NULL);
        const uint8_t message[8] = {1, 0, 1, 1, 0, 0, 1, 1};
        uint8_t sent[24];
        uint8_t decoded[8];
        float llr[24];
        REQUIRE(polarcons_code_encode(code, message, sent) == POLARCONS_OK);
        for (uint32_t j = 0; j < 24; j++) {
            llr[j] = sent[j] ? -INFINITY : INFINITY;
        }
        for (polarcons_decoder_kind kind = POLARCONS_SC; kind <= POLARCONS_ASCL; kind++) {
            const polarcons_decoder decoder = decoder_of(kind, 4);
            CHECK(polarcons_frames_decode(code, &decoder, NULL, 1, llr, decoded) == POLARCONS_OK);
            CHECK(memcmp(decoded, message, 8) == 0);
        }
        llr[5] = NAN;
        CHECK(polarcons_frames_decode(code, NULL, NULL, 1, llr, decoded) == POLARCONS_BAD_ARGUMENT);
        polarcons_code_destroy(code);
    }
}

int main(void) {
    RUN(exact_arithmetic_matches_libm);
    RUN(sc_has_the_known_error_rates);
    RUN(one_path_or_no_flips_is_sc);
    RUN(a_full_list_is_maximum_likelihood);
    RUN(dscf_flips_the_bit_that_the_paper_names);
    RUN(infinite_llrs_decode_and_nan_is_refused);
    return TESTS_END();
}
