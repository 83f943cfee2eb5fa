#include "check.h"
#include "construct/classical/classical.h"

#include <string.h>

static polarcons_code *full_code(uint32_t length, uint32_t dimension, polarcons_rate_match match) {
    const polarcons_shape shape = {
        .size = sizeof shape, .length = length, .message_bits = dimension, .rate_match = match};
    polarcons_code *code = NULL;
    REQUIRE(code_create_full(&shape, &code) == POLARCONS_OK);
    return code;
}

static void five_of_eight_bits_are_the_expected_ones(void) {
    const uint32_t patterns[][5] = {
        {0, 1, 2, 3, 4}, {3, 4, 5, 6, 7}, {0, 1, 2, 4, 6}, {1, 3, 5, 6, 7}};
    for (uint32_t i = 0; i < COUNT_OF(patterns); i++) {
        polarcons_code *code = full_code(5, 2, POLARCONS_MATCH_SHORTEN + i);
        CHECK(memcmp(polarcons_code_pattern(code), patterns[i], sizeof patterns[i]) == 0);
        CHECK(code_dimension(code) == 5);
        polarcons_code_destroy(code);
        code = full_code(8, 8, POLARCONS_MATCH_SHORTEN + i);
        for (uint32_t j = 0; j < 8; j++) {
            CHECK(code->coding.pattern[j] == j && !code->coding.barred[j] &&
                  !code->coding.shortened[j]);
        }
        polarcons_code_destroy(code);
    }
    const polarcons_shape shape = {.size = sizeof shape,
                                   .length = 200,
                                   .message_bits = 100,
                                   .rate_match = POLARCONS_MATCH_AUTO};
    uint32_t n = 0;
    CHECK(polarcons_shape_mask_length(&shape, &n) == POLARCONS_OK && n == 256);
}

/* Turns the code bits that a receiver knows into the u_i that SC can find. */
static void propagate_knowledge(uint8_t *known, uint32_t n) {
    for (uint32_t half = n / 2; half > 0; half /= 2) {
        for (uint32_t i = 0; i < n; i++) {
            if (!(i & half)) {
                const uint8_t both = known[i] & known[i + half];
                known[i + half] |= known[i];
                known[i] = both;
            }
        }
    }
}

static void check_free_bits(const polarcons_code *code, bool bars_only_what_it_must) {
    uint8_t known[256];
    memcpy(known, code->coding.shortened, code->coding.n);
    for (uint32_t i = 0; i < code->shape.length; i++) {
        CHECK(!code->coding.shortened[code->coding.pattern[i]]);
        known[code->coding.pattern[i]] = 1;
    }
    propagate_knowledge(known, code->coding.n);
    for (uint32_t i = 0; i < code->coding.n; i++) {
        CHECK(known[i] || code->coding.barred[i]);
        for (uint32_t j = 0; j < code->coding.n && !code->coding.barred[i]; j++) {
            CHECK(!(code->coding.shortened[j] && (i & j) == j));
        }
    }
    CHECK(!bars_only_what_it_must || code_dimension(code) == code->shape.length);
}

static void free_bits_are_decodable_and_leave_shortened_bits_zero(void) {
    for (uint32_t match = POLARCONS_MATCH_SHORTEN; match < POLARCONS_MATCH_AUTO; match++) {
        for (uint32_t length = 2; length <= 256; length++) {
            const uint32_t dimensions[] = {0, 7 * length / 16, length};
            for (size_t i = 0; i < COUNT_OF(dimensions); i++) {
                polarcons_code *code = full_code(length, dimensions[i], match);
                check_free_bits(code, match < POLARCONS_MATCH_5G);
                polarcons_code_destroy(code);
            }
        }
    }
}

/* The expected values are srsRAN 4G's. They cover shortening, both cases of puncturing, and
 * repetition. */
static void nr_codes_match_a_public_implementation(void) {
    const struct {
        uint32_t length, dimension;
        polarcons_rate_match match;
        uint32_t n;
        uint32_t pattern_sum; /* of (i + 1) pattern[i] */
        uint32_t first_information, information_squares;
    } cases[] = {
        {108, 56, POLARCONS_MATCH_5G_DOWNLINK, 128, 410844, 15, 320782},
        {1728, 164, POLARCONS_MATCH_5G_DOWNLINK, 512, 369157056, 127, 27189338},
        {70, 39, POLARCONS_MATCH_5G, 64, 87254, 14, 76154},
        {100, 36, POLARCONS_MATCH_5G, 128, 465676, 47, 385879},
        {140, 75, POLARCONS_MATCH_5G, 128, 698940, 15, 592243},
        {160, 40, POLARCONS_MATCH_5G, 256, 2538912, 123, 1969534},
        {200, 111, POLARCONS_MATCH_5G, 256, 2594408, 31, 2122123},
        {432, 151, POLARCONS_MATCH_5G, 512, 33778416, 190, 25851684},
        {576, 43, POLARCONS_MATCH_5G, 512, 45422528, 254, 9434663},
        {864, 611, POLARCONS_MATCH_5G, 1024, 210370272, 63, 195533082},
    };
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        polarcons_code *code = full_code(cases[c].length, cases[c].dimension, cases[c].match);
        REQUIRE(code->coding.n == cases[c].n);
        const classical_recipe recipe = {.method = POLARCONS_5G, .dimension = cases[c].dimension};
        uint8_t mask[1024];
        REQUIRE(classical_mask(code, &recipe, mask) == POLARCONS_OK);
        uint32_t pattern_sum = 0;
        for (uint32_t i = 0; i < cases[c].length; i++) {
            pattern_sum += (i + 1) * code->coding.pattern[i];
        }
        uint32_t squares = 0;
        for (uint32_t i = 0; i < code->coding.n; i++) {
            squares += mask[i] * i * i;
        }
        CHECK(pattern_sum == cases[c].pattern_sum);
        CHECK(squares == cases[c].information_squares);
        CHECK(memchr(mask, 1, code->coding.n) == mask + cases[c].first_information);
        polarcons_code_destroy(code);
    }
}

/* The standard freezes ceil(3N/4 - E/2) leading bits, or ceil(9N/16 - E/4) when E < 3N/4. */
static void nr_puncturing_freezes_the_leading_bits(void) {
    const uint32_t cases[][2] = {{101, 46}, {96, 48}, {95, 49}, {80, 52}};
    for (size_t c = 0; c < COUNT_OF(cases); c++) {
        polarcons_code *code = full_code(cases[c][0], 32, POLARCONS_MATCH_5G);
        CHECK(code->coding.n == 128 &&
              memchr(code->coding.barred, 0, 128) == code->coding.barred + cases[c][1]);
        polarcons_code_destroy(code);
    }
}

static void nr_mother_length_limits_the_dimension(void) {
    polarcons_shape shape = {.size = sizeof shape,
                             .length = 2000,
                             .message_bits = 513,
                             .rate_match = POLARCONS_MATCH_5G};
    uint32_t n = 0;
    CHECK(polarcons_shape_mask_length(&shape, &n) == POLARCONS_OK && n == 1024);
    shape.rate_match = POLARCONS_MATCH_5G_DOWNLINK;
    CHECK(polarcons_shape_mask_length(&shape, &n) == POLARCONS_BAD_DIMENSION);
}

int main(void) {
    RUN(five_of_eight_bits_are_the_expected_ones);
    RUN(free_bits_are_decodable_and_leave_shortened_bits_zero);
    RUN(nr_codes_match_a_public_implementation);
    RUN(nr_puncturing_freezes_the_leading_bits);
    RUN(nr_mother_length_limits_the_dimension);
    return TESTS_END();
}
