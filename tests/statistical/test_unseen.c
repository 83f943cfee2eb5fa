/* The failures that no margin leads to, and the bounds on what sampling cannot reach. */
#include "fixtures.h"

static polarcons_code *nr_code(uint32_t n, uint32_t k, uint32_t crc_bits, uint32_t crc) {
    return classical_code(shape_of(n, k, crc_bits, crc), POLARCONS_5G, NULL);
}

/* The mean of four runs is good to 5 % and 1,000 errors to 3 %, so 18 % is three standard
 * deviations. In each case a third of the errors or more are false passes. */
static void sampling_matches_counting(void) {
    const struct {
        uint32_t n, k, crc_bits, crc;
        polarcons_decoder_kind decoder;
        polarcons_channel_kind channel;
        double point;
    } cases[] = {{32, 12, 4, 0x3, POLARCONS_ASCL, POLARCONS_AWGN, 1.5},
                 {32, 12, 4, 0x3, POLARCONS_DSCF, POLARCONS_BSC, 0.015},
                 {32, 8, 6, 0x21, POLARCONS_ASCL, POLARCONS_RAYLEIGH, 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        polarcons_code *code = nr_code(cases[i].n, cases[i].k, cases[i].crc_bits, cases[i].crc);
        const polarcons_decoder decoder = decoder_of(cases[i].decoder, 8);
        polarcons_options options = options_of(POLARCONS_COUNT, 9);
        options.errors = 1000;
        const polarcons_bler counted =
            bler_at(code, decoder, cases[i].channel, cases[i].point, options);
        double bler = 0;
        double undetected = 0;
        for (uint64_t seed = 1; seed <= 4; seed++) {
            const polarcons_bler got = bler_at(code, decoder, cases[i].channel, cases[i].point,
                                               options_of(POLARCONS_RARE, seed));
            bler += got.bler / 4;
            undetected += got.undetected / 4;
        }
        CHECK(counted.undetected > counted.bler / 3);
        CHECK_NEAR(bler / counted.bler, 1, 0.18);
        CHECK_NEAR(undetected / counted.undetected, 1, 0.22);
        polarcons_code_destroy(code);
    }
}

/* The truths are counts from tools/coverage.sh, good to 5 %. With our own 9 %, the tolerance is
 * over two standard deviations; missing the false passes would be 60 % too low. */
static void deep_false_passes_are_found_in_time(void) {
    const struct {
        uint32_t n, k;
        double esn0, bler;
    } cases[] = {{64, 16, 1.5, 1.255e-8}, {128, 53, 1.6, 4.73e-8}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        polarcons_code *code = nr_code(cases[i].n, cases[i].k, 11, 0x621);
        const polarcons_bler got = bler_at(code, decoder_of(POLARCONS_ASCL, 8), POLARCONS_AWGN,
                                           cases[i].esn0, options_of(POLARCONS_RARE, 1));
        CHECK(got.stop == POLARCONS_REACHED && got.frames <= 10000000);
        CHECK_NEAR(got.bler / cases[i].bler, 1, 0.25);
        CHECK(got.undetected > 0.3 * got.bler && got.undetected_high > got.undetected);
        polarcons_code_destroy(code);
    }
}

/* No run meets a false pass of 24 bits, and so its bound must widen the interval. */
static void an_unseen_false_pass_is_in_the_bound(void) {
    polarcons_code *code = nr_code(64, 8, 24, 0xB2B117);
    polarcons_options options = options_of(POLARCONS_RARE, 1);
    options.max_frames = 4000000;
    const polarcons_bler got =
        bler_at(code, decoder_of(POLARCONS_ASCL, 8), POLARCONS_AWGN, 3.8, options);
    CHECK(got.stop != POLARCONS_REACHED && got.frames <= options.max_frames);
    CHECK(got.undetected_high > got.bler / 2 && got.undetected < got.bler / 100);
    CHECK(got.high >= got.bler + 0.9 * got.undetected_high && got.high < 1e-12);
    polarcons_code_destroy(code);
}

static void floor_bounds_stay_at_the_floor(void) {
    polarcons_code *code = nr_code(64, 16, 16, 0x1021);
    for (int esn0 = 8; esn0 <= 14; esn0 += 3) {
        const polarcons_bler got = bler_at(code, decoder_of(POLARCONS_SCL, 4), POLARCONS_AWGN, esn0,
                                           options_of(POLARCONS_RARE, 1));
        CHECK(got.stop == POLARCONS_FLOOR && got.high >= 1e-19 && got.high <= 1e-17);
    }
    polarcons_code_destroy(code);
}

/* On the BEC, bit i is erased with a chance Z_i that has a formula, and then guessed. So the BLER
 * lies between the greatest Z_i / 2 and their sum. */
static void a_long_code_on_the_bec_reaches_its_precision(void) {
    polarcons_code *code = nr_code(1024, 512, 0, 0);
    double greatest = 0;
    double sum = 0;
    for (uint32_t i = 0; i < code->coding.n; i++) {
        double z = 0.1;
        for (uint32_t digit = code->coding.n / 2; digit > 0; digit /= 2) {
            z = i & digit ? z * z : z * (2 - z);
        }
        greatest = fmax(greatest, code->coding.mask[i] * z / 2);
        sum += code->coding.mask[i] * z / 2;
    }
    polarcons_options options = options_of(POLARCONS_RARE, 1);
    options.max_frames = 10000000;
    const polarcons_bler got =
        bler_at(code, decoder_of(POLARCONS_SC, 1), POLARCONS_BEC, 0.1, options);
    CHECK(got.stop == POLARCONS_REACHED && got.high > greatest && got.low < sum);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(sampling_matches_counting);
    RUN(deep_false_passes_are_found_in_time);
    RUN(an_unseen_false_pass_is_in_the_bound);
    RUN(floor_bounds_stay_at_the_floor);
    RUN(a_long_code_on_the_bec_reaches_its_precision);
    return TESTS_END();
}
