/* Error rates on QAM, against closed forms, other simulators and frames that are really sent. */
#include "callbacks.h"
#include "modulated.h"
#include "support/statistics.h"

static polarcons_options counting(uint64_t errors) {
    polarcons_options options = options_of(POLARCONS_COUNT, 1);
    options.errors = errors;
    return options;
}

static polarcons_code *levels_from(const char *text, polarcons_modulation modulation) {
    const polarcons_shape shape = on_qam(shape_of(256, 128, 11, 0x621), modulation, true);
    uint8_t mask[256];
    for (uint32_t i = 0; i < 256; i++) {
        mask[i] = text[i] == '1';
    }
    polarcons_code *code = NULL;
    REQUIRE(polarcons_code_create(&shape, mask, &code) == POLARCONS_OK);
    return code;
}

static polarcons_code *uplink_on(polarcons_modulation modulation) {
    polarcons_shape shape = on_qam(shape_of(256, 128, 0, 0), modulation, false);
    shape.nr = POLARCONS_CHAIN_UCI;
    return built_for(shape, POLARCONS_5G, POLARCONS_AWGN, 0);
}

/* Its figures are good to 7 %, and 600 errors to 4 %. */
static void counts_agree_with_a_separate_simulator(void) {
    static const char A[] = "0000000000000000000000000000000000000000000000000000000000010111"
                            "0000000000000000000000010001011100000001001101110001111111111111"
                            "0000000100010111000111111111111101110111111111111111111111111111"
                            "0111111111111111111111111111111111111111111111111111111111111111";
    static const char B[] = "0000000000000000000000000000000000000000000000000000000000000001"
                            "0000000000000000000000000000001100000000000101010001011101111111"
                            "0001011101111111011111111111111111111111111111111111111111111111"
                            "1111111111111111111111111111111111111111111111111111111111111111";
    const struct {
        polarcons_code *code;
        double esn0, bler;
    } cases[] = {{uplink_on(POLARCONS_16QAM), 7.8, 1.05e-2},
                 {uplink_on(POLARCONS_256QAM), 17, 3.6e-3},
                 {levels_from(A, POLARCONS_16QAM), 7.3, 1.87e-2},
                 {levels_from(B, POLARCONS_256QAM), 15.5, 2.8e-3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const polarcons_bler got = bler_at(cases[i].code, decoder_of(POLARCONS_SCL, 8),
                                           POLARCONS_AWGN, cases[i].esn0, counting(600));
        CHECK_NEAR(got.bler / cases[i].bler, 1, 0.18);
        polarcons_code_destroy(cases[i].code);
    }
}

/* Random messages go through the encoder, the mapper, the test's own noise and the decoder. */
static double bler_end_to_end(const polarcons_code *code, double esn0) {
    enum { FRAMES = 3000, K = 400, MOST_VALUES = 1200 };
    static uint8_t sent[FRAMES][K];
    static uint8_t decided[FRAMES][K];
    static float symbols[FRAMES * MOST_VALUES];
    const size_t values =
        2 * polarcons_code_shape(code)->length / symbol_bits(code->shape.modulation);
    uint64_t seed = 5;
    for (size_t f = 0; f < FRAMES; f++) {
        uint8_t bits[MOST_VALUES];
        for (size_t i = 0; i < K; i++) {
            sent[f][i] = test_random(&seed) & 1;
        }
        REQUIRE(polarcons_code_encode(code, sent[f], bits) == POLARCONS_OK);
        REQUIRE(polarcons_code_modulate(code, bits, symbols + f * values) == POLARCONS_OK);
    }
    for (size_t j = 0; j < FRAMES * values; j++) {
        symbols[j] += (float)(noise_deviation(esn0) * test_normal(&seed));
    }
    REQUIRE(polarcons_symbols_decode(code, NULL, NULL, FRAMES, symbols, NULL, esn0, decided[0],
                                     NULL) == POLARCONS_OK);
    double errors = 0;
    for (size_t f = 0; f < FRAMES; f++) {
        errors += memcmp(sent[f], decided[f], K) != 0;
    }
    return errors / FRAMES;
}

/* The BLERs are 0.1 to 0.4, so each side is good to 5 %. */
static void a_symbol_may_straddle_two_segments(void) {
    const struct {
        polarcons_modulation modulation;
        uint32_t length;
        double esn0;
    } cases[] = {{POLARCONS_QPSK, 1102, 0.5},
                 {POLARCONS_16QAM, 1100, 6},
                 {POLARCONS_64QAM, 1098, 10},
                 {POLARCONS_256QAM, 1096, 14}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        polarcons_shape shape =
            on_qam(shape_of(cases[i].length, 400, 0, 0), cases[i].modulation, false);
        shape.nr = POLARCONS_CHAIN_UCI;
        polarcons_code *code = built_for(shape, POLARCONS_5G, POLARCONS_AWGN, 0);
        const double truth = bler_end_to_end(code, cases[i].esn0);
        const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
        CHECK(truth > 0.1 && truth < 0.4);
        CHECK_NEAR(bler_at(code, sc, POLARCONS_AWGN, cases[i].esn0, counting(1500)).bler / truth, 1,
                   0.15);
        polarcons_options sampling = options_of(POLARCONS_RARE, 1);
        sampling.precision = 0.1;
        CHECK_NEAR(bler_at(code, sc, POLARCONS_AWGN, cases[i].esn0, sampling).bler / truth, 1,
                   0.18);
        polarcons_code_destroy(code);
    }
}

/* The repository tavildar/Polar, for (1024,512) under exact SC with Monte Carlo masks. Its points
 * are read off a picture, to 15 %, and 1,000 errors are good to 3 %. */
static void counts_agree_with_published_curves(void) {
    const struct {
        polarcons_modulation modulation;
        bool multilevel;
        double ebn0, bler;
    } cases[] = {{POLARCONS_16QAM, false, 4, 0.13},
                 {POLARCONS_16QAM, false, 4.5, 2.3e-2},
                 {POLARCONS_16QAM, true, 4, 8.9e-2},
                 {POLARCONS_16QAM, true, 4.5, 1.6e-2},
                 {POLARCONS_256QAM, true, 8.49, 4.5e-2}};
    polarcons_decoder decoder = decoder_of(POLARCONS_SC, 1);
    decoder.arithmetic = POLARCONS_EXACT;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        polarcons_shape shape =
            on_qam(shape_of(1024, 512, 0, 0), cases[i].modulation, cases[i].multilevel);
        shape.interleaver =
            cases[i].multilevel ? POLARCONS_INTERLEAVE_NONE : POLARCONS_INTERLEAVE_BLOCKS;
        const double esn0 = cases[i].ebn0 + 10 * log10(cases[i].modulation);
        polarcons_code *code = built_for(shape, POLARCONS_MC, POLARCONS_AWGN, esn0);
        CHECK_NEAR(bler_at(code, decoder, POLARCONS_AWGN, esn0, counting(1000)).bler /
                       cases[i].bler,
                   1, 0.22);
        polarcons_code_destroy(code);
    }
}

/* At rate 1, SC takes the nearest point. So a frame is right just if each amplitude is. */
static double uncoded_bler(polarcons_modulation m, bool fades, double esn0, uint32_t symbols) {
    const double half_spacing = sqrt(1.5 / (pow(4, m) - 1)) / noise_deviation(esn0);
    double wrong = 0;
    for (int node = fades ? -400 : 0; node <= (fades ? 30 : 0); node++) {
        const double power = exp(0.1 * node);
        const double p = 2 * (1 - pow(0.5, m)) * normal_tail(half_spacing * sqrt(power));
        wrong += (fades ? 0.1 * power * exp(-power) : 1) * p * (2 - p);
    }
    return -expm1(symbols * log1p(-wrong));
}

/* Each estimate is good to 5 %. */
static void rare_errors_meet_the_closed_form(void) {
    const struct {
        polarcons_modulation modulation;
        bool multilevel, fades;
        double esn0;
        polarcons_estimator estimator;
    } cases[] = {{POLARCONS_QPSK, false, false, 16, POLARCONS_RARE},
                 {POLARCONS_16QAM, false, false, 23, POLARCONS_RARE},
                 {POLARCONS_64QAM, true, false, 29, POLARCONS_RARE},
                 {POLARCONS_256QAM, true, false, 35, POLARCONS_TEMPER},
                 {POLARCONS_QPSK, false, true, 20, POLARCONS_COUNT},
                 {POLARCONS_256QAM, false, true, 40, POLARCONS_COUNT},
                 {POLARCONS_16QAM, true, true, 65, POLARCONS_RARE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const polarcons_modulation m = cases[i].modulation;
        const polarcons_channel_kind kind = cases[i].fades ? POLARCONS_RAYLEIGH : POLARCONS_AWGN;
        polarcons_code *code = built_for(
            on_qam(shape_of(8 * m, 8 * m, 0, 0), m, cases[i].multilevel), POLARCONS_GA, kind, 10);
        polarcons_options options = options_of(cases[i].estimator, 1);
        options.errors = 2000;
        options.precision = 0.1;
        const polarcons_bler got =
            bler_at(code, decoder_of(POLARCONS_SC, 1), kind, cases[i].esn0, options);
        CHECK_NEAR(got.bler / uncoded_bler(m, cases[i].fades, cases[i].esn0, 4), 1, 0.15);
        polarcons_code_destroy(code);
    }
}

enum { SENT_N = 96, SENT_K = 40, SENT_FRAMES = 12000 };

/* Encodes, scrambles, maps, fades, adds noise, demaps and descrambles, all outside the library. */
static void send(const polarcons_code *code, double esn0, bool exact, uint64_t *seed,
                 uint8_t *message, float *llrs) {
    const polarcons_modulation m = code->shape.modulation;
    uint8_t bits[SENT_N];
    for (uint32_t i = 0; i < SENT_K; i++) {
        message[i] = test_random(seed) % 2;
    }
    REQUIRE(polarcons_code_encode(code, message, bits) == POLARCONS_OK);
    for (uint32_t first = 0; first < SENT_N; first += 2 * m) {
        const uint64_t scrambler = test_random(seed);
        const double gain = test_gain(seed);
        uint8_t label[8] = {0};
        double own[8];
        for (uint32_t k = 0; k < 2 * m; k++) {
            label[k] = bits[first + k] ^ (scrambler >> k & 1);
        }
        for (uint32_t axis = 0; axis < 2; axis++) {
            const double y =
                gain * nr_amplitude(m, label + axis) + noise_deviation(esn0) * test_normal(seed);
            nr_demap(m, y, gain, esn0, exact, own + axis);
        }
        for (uint32_t k = 0; k < 2 * m; k++) {
            llrs[first + k] = (float)(scrambler >> k & 1 ? -own[k] : own[k]);
        }
    }
}

/* Both counts have over 1,000 errors, so their ratio is good to 4 %. */
static void the_link_is_a_real_one_with_a_scrambler(void) {
    static uint8_t sent[SENT_FRAMES][SENT_K];
    static uint8_t decided[SENT_FRAMES][SENT_K];
    static float llrs[SENT_FRAMES][SENT_N];
    polarcons_decoder decoders[] = {decoder_of(POLARCONS_SCL, 4),
                                    fixed_decoder(POLARCONS_DSCF, 3, 5, 0, 16),
                                    decoder_of(POLARCONS_SC, 1)};
    polarcons_decoder inner = decoders[2];
    decoders[2] = external(hidden, &inner);
    decoders[2].arithmetic = POLARCONS_EXACT;
    uint64_t seed = 1;
    for (uint32_t i = 0; i < COUNT_OF(decoders); i++) {
        polarcons_shape shape =
            on_qam(shape_of(SENT_N, SENT_K, 0, 0), (polarcons_modulation)(i + 1), false);
        shape.nr = POLARCONS_CHAIN_UCI;
        const double esn0 = 3.5 + 5.5 * i;
        polarcons_code *code = built_for(shape, POLARCONS_5G, POLARCONS_RAYLEIGH, esn0);
        for (uint32_t f = 0; f < SENT_FRAMES; f++) {
            send(code, esn0, decoders[i].arithmetic == POLARCONS_EXACT, &seed, sent[f], llrs[f]);
        }
        REQUIRE(polarcons_frames_decode(code, &decoders[i], NULL, SENT_FRAMES, llrs[0],
                                        decided[0]) == POLARCONS_OK);
        double errors = 0;
        for (uint32_t f = 0; f < SENT_FRAMES; f++) {
            errors += memcmp(sent[f], decided[f], SENT_K) != 0;
        }
        CHECK(errors > 1000 && errors < SENT_FRAMES * 0.6);
        CHECK_NEAR(bler_at(code, decoders[i], POLARCONS_RAYLEIGH, esn0, counting(4000)).bler *
                       SENT_FRAMES / errors,
                   1, 0.12);
        polarcons_code_destroy(code);
    }
}

/* QPSK's symbols are really sent. Both counts have over 1,000 errors. */
static void qpsk_is_bpsk_at_3_db_more(void) {
    enum { N = 64, K = 32 };
    static uint8_t sent[SENT_FRAMES][K];
    static uint8_t decided[SENT_FRAMES][K];
    static float symbols[SENT_FRAMES][N];
    const double esn0 = -1 + 10 * log10(2);
    polarcons_code *bpsk = built_for(shape_of(N, K, 0, 0), POLARCONS_5G, POLARCONS_AWGN, 0);
    polarcons_code *qpsk =
        built_for(on_qam(bpsk->shape, POLARCONS_QPSK, false), POLARCONS_5G, POLARCONS_AWGN, 0);
    uint64_t seed = 2;
    for (uint32_t f = 0; f < SENT_FRAMES; f++) {
        uint8_t bits[N];
        for (uint32_t i = 0; i < K; i++) {
            sent[f][i] = test_random(&seed) % 2;
        }
        REQUIRE(polarcons_code_encode(qpsk, sent[f], bits) == POLARCONS_OK);
        REQUIRE(polarcons_code_modulate(qpsk, bits, symbols[f]) == POLARCONS_OK);
        for (uint32_t j = 0; j < N; j++) {
            symbols[f][j] += (float)(noise_deviation(esn0) * test_normal(&seed));
        }
    }
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    REQUIRE(polarcons_symbols_decode(qpsk, &sc, NULL, SENT_FRAMES, symbols[0], NULL, esn0,
                                     decided[0], NULL) == POLARCONS_OK);
    double errors = 0;
    for (uint32_t f = 0; f < SENT_FRAMES; f++) {
        errors += memcmp(sent[f], decided[f], K) != 0;
    }
    const double want = bler_at(bpsk, sc, POLARCONS_AWGN, -1, counting(4000)).bler;
    CHECK(errors > 1000);
    CHECK_NEAR(errors / SENT_FRAMES / want, 1, 0.12);
    CHECK_NEAR(bler_at(qpsk, sc, POLARCONS_AWGN, esn0, counting(4000)).bler / want, 1, 0.01);
    polarcons_code_destroy(bpsk);
    polarcons_code_destroy(qpsk);
}

/* Under SC a genie's ranking is the best, and formulas match it on levels. With `blocks` the digits
 * of one amplitude meet in the first butterflies, while formulas take them to be independent. They
 * then fall short of the genie, but on AWGN are far ahead of a ranking that takes all bits alike.
 */
static void formulas_start_from_each_bits_own_law(void) {
    static const polarcons_method methods[] = {POLARCONS_GA, POLARCONS_TV, POLARCONS_BHATTACHARYYA};
    for (uint32_t i = 0; i < 3; i++) {
        const bool multilevel = i > 0;
        polarcons_shape shape = on_qam(shape_of(128, 64, 0, 0), POLARCONS_256QAM, multilevel);
        shape.interleaver = multilevel ? POLARCONS_INTERLEAVE_NONE : POLARCONS_INTERLEAVE_BLOCKS;
        const polarcons_channel_kind kind = i < 2 ? POLARCONS_AWGN : POLARCONS_RAYLEIGH;
        const double esn0 = i < 2 ? 16.5 : 20;
        const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
        polarcons_code *code =
            built_for(shape, multilevel ? POLARCONS_MC : POLARCONS_5G, kind, esn0);
        const double rival = bler_at(code, sc, kind, esn0, counting(2000)).bler;
        for (size_t k = 0; k < COUNT_OF(methods); k++) {
            polarcons_code_destroy(code);
            code = built_for(shape, methods[k], kind, esn0);
            const double ratio = bler_at(code, sc, kind, esn0, counting(2000)).bler / rival;
            CHECK(multilevel ? fabs(ratio - 1.05) < 0.2 : ratio < 0.7);
        }
        polarcons_code_destroy(code);
    }
}

/* A separate simulator puts 5G's uplink at 18.58 dB, and a good multilevel code at 16.60. */
static void a_refined_multilevel_code_gains_2_db_on_256qam(void) {
    const polarcons_shape shape = on_qam(shape_of(256, 128, 11, 0x621), POLARCONS_256QAM, true);
    const polarcons_decoder decoder = decoder_of(POLARCONS_SCL, 8);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.target_bler = 1e-5;
    options.effort = POLARCONS_QUICK;
    polarcons_code *code = NULL;
    polarcons_report report = {.size = sizeof report};
    polarcons_bler estimate = {.size = sizeof estimate};
    REQUIRE(polarcons_code_construct(&shape, &decoder, channel, &options, &code, &report,
                                     &estimate) == POLARCONS_OK);
    CHECK_NEAR(report.point, 16.62, 0.08);
    CHECK_NEAR(report.point + report.nr_gain_db, 18.58, 0.2);
    CHECK(report.beats_nr && report.limit_gap_db > 0.5 && report.limit_gap_db < 2);
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
}

int main(void) {
    RUN(counts_agree_with_a_separate_simulator);
    RUN(counts_agree_with_published_curves);
    RUN(a_symbol_may_straddle_two_segments);
    RUN(rare_errors_meet_the_closed_form);
    RUN(the_link_is_a_real_one_with_a_scrambler);
    RUN(qpsk_is_bpsk_at_3_db_more);
    RUN(formulas_start_from_each_bits_own_law);
    RUN(a_refined_multilevel_code_gains_2_db_on_256qam);
    return TESTS_END();
}
