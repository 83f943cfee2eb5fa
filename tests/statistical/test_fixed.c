/* Fixed point: its definition on frames worked by hand and in integers, and the estimators against
 * enumeration. test_kernel.c holds every instruction set to the reference. */
#include "enumerate.h"
#include "fixtures.h"

/* The one message bit of a repetition code. */
static uint8_t repeated_bit(const char *mask, polarcons_decoder decoder, const float *llrs) {
    polarcons_code *code = code_from_text(mask, 0, 0);
    uint8_t bit = 2;
    CHECK(polarcons_frames_decode(code, &decoder, NULL, 1, llrs, &bit) == POLARCONS_OK);
    polarcons_code_destroy(code);
    return bit;
}

static void llrs_are_rounded_and_limited(void) {
    const polarcons_decoder halves = fixed_decoder(POLARCONS_SC, 4, 4, 1, 16);
    CHECK(repeated_bit("01", halves, (float[]){-0.25F, 0}) == 1);
    CHECK(repeated_bit("01", halves, (float[]){nextafterf(-0.25F, 0), 0}) == 0);
    CHECK(repeated_bit("01", halves, (float[]){-1.25F, 1.2F}) == 1);
    CHECK(repeated_bit("01", halves, (float[]){-INFINITY, 3.3F}) == 0);
    CHECK(repeated_bit("01", halves, (float[]){-INFINITY, 3.2F}) == 1);
    /* The sums -14 and 8 both stop at 7, unless there is a fifth bit. */
    const float llrs[] = {-3.5F, 2, -3.5F, 2};
    CHECK(repeated_bit("0001", halves, llrs) == 0);
    CHECK(repeated_bit("0001", fixed_decoder(POLARCONS_SC, 4, 5, 1, 16), llrs) == 1);
}

static void repeated_bits_are_added_before_rounding(void) {
    polarcons_shape shape = shape_of(36, 1, 0, 0);
    shape.rate_match = POLARCONS_MATCH_5G;
    polarcons_code *code = classical_code(shape, POLARCONS_5G, NULL);
    const polarcons_decoder whole = fixed_decoder(POLARCONS_SC, 6, 8, 0, 16);
    float llrs[36] = {[0] = -0.3F, [32] = -0.3F};
    uint8_t bit = 0;
    REQUIRE(code->coding.pattern[0] == code->coding.pattern[32]);
    CHECK(polarcons_frames_decode(code, &whole, NULL, 1, llrs, &bit) == POLARCONS_OK && bit == 1);
    polarcons_code_destroy(code);
}

enum { N = 16, LIST = 2, LLR_LIMIT = 7, METRIC_LIMIT = 15 };

/* The LLR of bit `index` of a node, from nothing but its LLRs and the earlier bits. */
static int integer_llr(const int *llr, const uint8_t *u, uint32_t size, uint32_t index) {
    if (size == 1) {
        return llr[0];
    }
    const uint32_t half = size / 2;
    int child[N];
    uint8_t left[N];
    polar_transform(memcpy(left, u, half), half);
    for (uint32_t j = 0; j < half; j++) {
        const int a = llr[j];
        const int b = llr[half + j];
        const int sum = b + (left[j] ? -a : a);
        child[j] = index < half ? MIN(abs(a), abs(b)) * ((a < 0) != (b < 0) ? -1 : 1)
                                : MAX(-LLR_LIMIT, MIN(sum, LLR_LIMIT));
    }
    return integer_llr(child, index < half ? u : u + half, half, index % half);
}

typedef struct {
    int metric;
    uint8_t u[N];
} integer_path;

static int by_metric(const void *a, const void *b) {
    return ((const integer_path *)a)->metric - ((const integer_path *)b)->metric;
}

/* False if a tie between paths mattered, which the definition leaves to the decoder. */
static bool integer_list(const uint8_t *mask, const int *llr, uint8_t *u) {
    integer_path paths[LIST] = {{0}};
    uint32_t count = 1;
    bool clear = true;
    for (uint32_t i = 0; i < N; i++) {
        integer_path next[2 * LIST];
        uint32_t made = 0;
        for (uint32_t p = 0; p < count; p++) {
            const int value = integer_llr(llr, paths[p].u, N, i);
            for (uint32_t bit = 0; bit <= mask[i]; bit++, made++) {
                next[made] = paths[p];
                next[made].u[i] = (uint8_t)bit;
                next[made].metric =
                    MIN(METRIC_LIMIT, paths[p].metric + (bit != (value < 0) ? abs(value) : 0));
            }
        }
        qsort(next, made, sizeof *next, by_metric);
        clear &= made <= LIST || next[LIST - 1].metric < next[LIST].metric;
        count = MIN(made, LIST);
        for (uint32_t p = 0; p < count; p++) {
            paths[p] = next[p];
            paths[p].metric -= mask[i] ? next[0].metric : 0;
        }
    }
    memcpy(u, paths[0].u, N);
    return clear && paths[0].metric < paths[1].metric;
}

static void the_list_is_that_of_the_definition_in_integers(void) {
    polarcons_code *code = code_from_text("0001000100010111", 0, 0);
    const polarcons_decoder list = fixed_decoder(POLARCONS_SCL, 4, 4, 0, 4);
    uint64_t seed = 5;
    uint32_t compared = 0;
    for (uint32_t frame = 0; frame < 4000; frame++) {
        int whole[N];
        float llr[N];
        uint8_t want[N];
        uint8_t got[N];
        for (uint32_t j = 0; j < N; j++) {
            whole[j] = (int)(test_random(&seed) % (2 * LLR_LIMIT + 1)) - LLR_LIMIT;
            llr[j] = (float)whole[j];
        }
        if (integer_list(code->coding.mask, whole, want)) {
            REQUIRE(reference_decode(code, &list, llr, got) == POLARCONS_OK);
            CHECK(memcmp(got, want, N) == 0);
            compared++;
        }
    }
    CHECK(compared > 500);
    polarcons_code_destroy(code);
}

/* Counts have 5,000 errors and samples are good to 8 %, so 15 % is about four deviations. */
static void both_estimators_match_enumeration(void) {
    uint64_t seed = 2;
    for (uint32_t i = 0; i < 8; i++) {
        const polarcons_decoder decoder =
            fixed_decoder((polarcons_decoder_kind)(i % 4), 3, 3 + i / 4, i / 4, 4);
        polarcons_code *code =
            code_of_kind(code_from_text("00111111", 2, 0x3), i < 4 ? AS_IT_IS : PAC, &seed);
        for (uint32_t rare = 0; rare < 2; rare++) {
            const double p = rare ? 1e-4 : 0.05;
            polarcons_options options = options_of(rare ? POLARCONS_RARE : POLARCONS_COUNT, i);
            options.errors = 5000;
            options.precision = 0.08;
            polarcons_channel *channel = channel_of(POLARCONS_BSC, p);
            CHECK_NEAR(bler_at(code, decoder, POLARCONS_BSC, p, options).bler /
                           enumerated_bler(code, &decoder, channel),
                       1, 0.15);
            polarcons_channel_destroy(channel);
        }
        polarcons_code_destroy(code);
    }
}

/* With two bits an LLR is -1, 0 or 1 and so is every sum, so the law of a repetition code's last
 * one follows level by level. Nearly all frames have the greatest margin, which leaves the sampler
 * only the smoothed one. A tie is wrong half the time. */
static void sampling_climbs_a_plateau(void) {
    const double mean = 4 * pow(10, -0.05);
    double wrong = erfc((mean + 0.5) / sqrt(4 * mean)) / 2;
    double erased = erfc((mean - 0.5) / sqrt(4 * mean)) / 2 - wrong;
    for (uint32_t level = 0; level < 5; level++) {
        const double right = 1 - wrong - erased;
        const double still_wrong = wrong * wrong + 2 * wrong * erased;
        erased = erased * erased + 2 * wrong * right;
        wrong = still_wrong;
    }
    polarcons_code *code = code_from_text("00000000000000000000000000000001", 0, 0);
    polarcons_options options = options_of(POLARCONS_RARE, 1);
    options.precision = 0.12;
    const polarcons_bler found =
        bler_at(code, fixed_decoder(POLARCONS_SC, 2, 2, 0, 16), POLARCONS_AWGN, -0.5, options);
    CHECK(found.bler < 1e-5 && found.stop == POLARCONS_REACHED);
    CHECK_NEAR(found.bler / (wrong + erased / 2), 1, 0.22);
    polarcons_code_destroy(code);
}

static void widths_out_of_range_are_refused(void) {
    const uint32_t bad[][4] = {{1, 8, 1, 16}, {9, 8, 1, 16}, {6, 17, 1, 16},
                               {6, 8, 9, 16}, {6, 8, 1, 3},  {6, 8, 1, 17}};
    polarcons_code *code = code_from_text("01", 0, 0);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        const polarcons_decoder decoder =
            fixed_decoder(POLARCONS_SCL, bad[i][0], bad[i][1], bad[i][2], bad[i][3]);
        CHECK(polarcons_frames_decode(code, &decoder, NULL, 0, NULL, NULL) ==
              POLARCONS_BAD_DECODER);
    }
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(llrs_are_rounded_and_limited);
    RUN(repeated_bits_are_added_before_rounding);
    RUN(the_list_is_that_of_the_definition_in_integers);
    RUN(both_estimators_match_enumeration);
    RUN(sampling_climbs_a_plateau);
    RUN(widths_out_of_range_are_refused);
    return TESTS_END();
}
