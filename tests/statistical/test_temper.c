/* Tempering against closed forms, for decoders that it cannot look into. Each run is good to 10 %,
 * and gets 20 %. */
#include "callbacks.h"
#include "closed_forms.h"
#include "support/hash.h"
#include "support/statistics.h"

static polarcons_decoder sc;

static polarcons_bler temper(const polarcons_code *code, polarcons_decoder decoder,
                             polarcons_channel_kind kind, double point) {
    polarcons_options options = options_of(POLARCONS_TEMPER, 1);
    options.precision = 0.1;
    options.count_bit_errors = true;
    return bler_at(code, decoder, kind, point, options);
}

static void check_reached(polarcons_bler got, double truth) {
    CHECK(got.estimator == POLARCONS_TEMPER && got.stop == POLARCONS_REACHED);
    CHECK_NEAR(got.bler / truth, 1, 0.2);
}

static void a_repetition_code_meets_its_formula_on_every_channel(void) {
    const double points[] = {[POLARCONS_AWGN] = 6,
                             [POLARCONS_BEC] = 0.01,
                             [POLARCONS_BSC] = 1e-4,
                             [POLARCONS_RAYLEIGH] = 15};
    polarcons_code *code = code_from_text("0001", 0, 0);
    for (polarcons_channel_kind kind = POLARCONS_AWGN; kind <= POLARCONS_RAYLEIGH; kind++) {
        const double truth = repetition_bler(4, kind, points[kind]);
        const polarcons_bler got = temper(code, external(hidden, &sc), kind, points[kind]);
        check_reached(got, truth);
        CHECK_NEAR(got.ber / truth, 1, 0.2);
        check_reached(temper(code, sc, kind, points[kind]), truth);
    }
    polarcons_code_destroy(code);
}

/* SC, but the last bit's LLR overflows. That is the sum of all the channel's, as signed by x. */
static bool overflowing(void *context, const polarcons_batch *batch) {
    const size_t n = batch->code->coding.n;
    const size_t k = batch->code->shape.message_bits;
    const bool decoded = hidden(&sc, batch);
    for (size_t i = 0; i < batch->frames; i++) {
        uint8_t x[64];
        float sum = 0;
        code_encode(batch->code, batch->messages + i * k, (uint32_t[32]){0}, x);
        for (size_t j = 0; j < n; j++) {
            sum += (float)(1 - 2 * x[j]) * batch->llrs[i * n + j];
        }
        batch->messages[i * k + k - 1] ^= sum > *(const float *)context;
    }
    return decoded;
}

/* SC's own BLER is 1e-11, and no path of failing frames leads from its failures to these. */
static void a_floor_of_overflows_is_found(void) {
    polarcons_code *code = classical_code(shape_of(16, 8, 0, 0), POLARCONS_5G, NULL);
    const double mean = 4 * 16 * pow(10, 0.8);
    float limit = (float)(mean + 5.2 * sqrt(2 * mean));
    check_reached(temper(code, external(overflowing, &limit), POLARCONS_AWGN, 8), normal_tail(5.2));
    polarcons_code_destroy(code);
}

/* At this point a list is as good as the likeliest word, and all but 2 % of the errors go to the
 * lightest words. */
static void a_floor_of_light_words_meets_their_union_sum(void) {
    polarcons_code *code = classical_code(shape_of(32, 12, 6, 0x21), POLARCONS_5G, NULL);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 5);
    polarcons_decoder list = decoder_of(POLARCONS_SCL, 16);
    uint64_t counts[33];
    polarcons_spectrum found = {.size = sizeof found};
    REQUIRE(polarcons_code_spectrum(code, NULL, 12, counts, &found) == POLARCONS_OK);
    double sum = 0;
    for (uint32_t weight = 1; weight <= 12; weight++) {
        sum += (double)counts[weight] * polarcons_channel_pair_error(channel, weight);
    }
    const polarcons_bler got = temper(code, external(hidden, &list), POLARCONS_AWGN, 5);
    check_reached(got, sum);
    CHECK_NEAR(got.undetected / sum, 1, 0.2);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

/* Nearly all their errors go to light words. The truths are good to 5 %. */
static void tiny_codes_agree_with_subset_simulation(void) {
    polarcons_options options = options_of(POLARCONS_RARE, 2);
    options.precision = 0.05;
    for (uint32_t k = 2; k < 16; k += 3) {
        polarcons_code *code = classical_code(shape_of(16, k, 0, 0), POLARCONS_5G, NULL);
        const double esn0 = 0.6 * k;
        check_reached(temper(code, external(hidden, &sc), POLARCONS_AWGN, esn0),
                      bler_at(code, sc, POLARCONS_AWGN, esn0, options).bler);
        polarcons_code_destroy(code);
    }
}

/* Where a repetition's first LLR is wrong, one frame in 200 fails: as if by chance, but by a hash
 * of so many LLRs. */
static bool scattered(void *context, const polarcons_batch *batch) {
    const size_t bytes = sizeof(float) * *(const size_t *)context;
    const bool decoded = hidden(&sc, batch);
    for (size_t i = 0; i < batch->frames; i++) {
        const float *llr = batch->llrs + i * batch->code->coding.n;
        const bool doubts = (llr[0] < 0) != batch->messages[i];
        batch->messages[i] ^=
            doubts && hash_scramble(hash_bytes(HASH_START, llr, bytes)) % 200 == 0;
    }
    return decoded;
}

/* With a hash of all, chains cannot move. With one of two, they move only where it is in vain. */
static void a_run_that_has_not_mixed_is_counted(void) {
    polarcons_code *code = code_from_text("0000000000000001", 0, 0);
    const double truth = normal_tail(sqrt(2 * pow(10, 1.2))) / 200;
    for (size_t hashed = 2; hashed <= 16; hashed *= 8) {
        const polarcons_bler got = temper(code, external(scattered, &hashed), POLARCONS_AWGN, 12);
        CHECK(got.stop == POLARCONS_UNMIXED && got.estimator == POLARCONS_COUNT);
        CHECK(got.low < truth && got.high > truth && got.frames > 1000000);
    }
    polarcons_code_destroy(code);
}

/* Fails on one frame in 15,000 whatever the noise, which no chain can follow. */
static bool glitching(void *context, const polarcons_batch *batch) {
    (void)context;
    const bool decoded = hidden(&sc, batch);
    for (size_t i = 0; i < batch->frames; i++) {
        const uint64_t hash = hash_bytes(HASH_START, batch->llrs + i * 16, 16 * sizeof(float));
        batch->messages[i] ^= hash_scramble(hash) % 15000 == 0;
    }
    return decoded;
}

/* Tempering alone finds 8e-9. The probe or the audit meets a few errors, and so knows better. */
static void fresh_frames_overrule_the_chains(void) {
    polarcons_code *code = code_from_text("0000000000000001", 0, 0);
    for (uint64_t seed = 1; seed <= 3; seed++) {
        const polarcons_bler got = bler_at(code, external(glitching, NULL), POLARCONS_AWGN, 0,
                                           options_of(POLARCONS_AUTO, seed));
        CHECK(got.high > 1 / 15000.0 && (got.stop != POLARCONS_REACHED || got.low < 1 / 15000.0));
    }
    polarcons_code_destroy(code);
}

static void sampled_failures_do_fail(void) {
    enum { N = 32, K = 16, WANTED = 20 };
    polarcons_code *code = classical_code(shape_of(N, K, 0, 0), POLARCONS_5G, NULL);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 6);
    const polarcons_decoder decoder = external(hidden, &sc);
    uint8_t sent[WANTED * K];
    uint8_t decided[WANTED * K];
    float llrs[WANTED * N];
    size_t count = 0;
    REQUIRE(polarcons_failures_find(code, &decoder, channel, NULL, WANTED, sent, llrs, &count) ==
            POLARCONS_OK);
    REQUIRE(count == WANTED);
    REQUIRE(polarcons_frames_decode(code, &sc, NULL, WANTED, llrs, decided) == POLARCONS_OK);
    for (size_t i = 0; i < WANTED; i++) {
        CHECK(memcmp(sent + i * K, decided + i * K, K) != 0);
    }
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

/* Whether the last 8 bits are a parity-check node. A supercode mostly makes them all free. */
static bool has_last_check(const polarcons_code *code) {
    return memcmp(code->coding.mask + code->coding.n - 8, "\0\1\1\1\1\1\1\1", 8) == 0;
}

/* SC, but with such a node, the first LLRs come late and count as erased. */
static bool with_a_quirk(void *context, const polarcons_batch *batch) {
    (void)context;
    const size_t n = batch->code->coding.n;
    float *llrs = malloc(sizeof *llrs * n * batch->frames);
    REQUIRE(llrs != NULL);
    for (size_t j = 0; j < n * batch->frames; j++) {
        llrs[j] = has_last_check(batch->code) && j % n < 8 ? 0 : batch->llrs[j];
    }
    polarcons_batch late = *batch;
    late.llrs = llrs;
    const bool decoded = hidden(&sc, &late);
    free(llrs);
    return decoded;
}

static void a_design_avoids_the_decoders_own_weakness(void) {
    const polarcons_shape shape = shape_of(32, 14, 0, 0);
    const polarcons_decoder decoder = external(with_a_quirk, NULL);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 2);
    polarcons_code *code = NULL;
    polarcons_report report = {.size = sizeof report};
    polarcons_bler estimate = {.size = sizeof estimate};
    REQUIRE(polarcons_code_construct(&shape, &decoder, channel, NULL, &code, &report, &estimate) ==
            POLARCONS_OK);
    CHECK(!has_last_check(code) && report.beats_classical &&
          report.classical_bler > 3 * estimate.bler);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

/* Each is scored again under the list itself, on other samples. The ratio is good to 12 %. */
static void a_design_may_choose_its_crc_rows_or_rate_matching(void) {
    polarcons_decoder list = decoder_of(POLARCONS_SCL, 4);
    const polarcons_decoder decoder = external(hidden, &list);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 1);
    for (uint32_t i = 0; i < 4; i++) {
        polarcons_shape shape = shape_of(i == 2 ? 28 : 32, 12, 0, 0);
        polarcons_options options = options_of(POLARCONS_AUTO, 1);
        options.effort = POLARCONS_QUICK;
        options.precision = 0.05;
        options.search_crc = i == 0;
        options.search_parity = i == 1;
        shape.rate_match = i == 2 ? POLARCONS_MATCH_AUTO : POLARCONS_MATCH_NONE;
        shape.pac_polynomial = i == 3 ? 0133 : 0;
        polarcons_code *code = NULL;
        polarcons_report report = {.size = sizeof report};
        polarcons_bler estimate = {.size = sizeof estimate};
        REQUIRE(polarcons_code_construct(&shape, &decoder, channel, &options, &code, &report,
                                         &estimate) == POLARCONS_OK);
        const polarcons_bler again = bler_at(code, list, POLARCONS_AWGN, 1, options);
        CHECK_NEAR(estimate.bler / again.bler, 1, 0.2);
        CHECK(code->shape.message_bits == 12 && !report.loses_to_classical);
        CHECK(isnan(report.plain_bler) == !options.search_parity);
        polarcons_code_destroy(code);
    }
    polarcons_channel_destroy(channel);
}

int main(void) {
    sc = decoder_of(POLARCONS_SC, 1);
    RUN(a_repetition_code_meets_its_formula_on_every_channel);
    RUN(a_floor_of_overflows_is_found);
    RUN(a_floor_of_light_words_meets_their_union_sum);
    RUN(tiny_codes_agree_with_subset_simulation);
    RUN(a_run_that_has_not_mixed_is_counted);
    RUN(fresh_frames_overrule_the_chains);
    RUN(sampled_failures_do_fail);
    RUN(a_design_avoids_the_decoders_own_weakness);
    RUN(a_design_may_choose_its_crc_rows_or_rate_matching);
    return TESTS_END();
}
