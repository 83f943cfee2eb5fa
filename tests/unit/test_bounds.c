/* The bounds, a frame's work, and the parity-check matrix. */
#include "modulated.h"
#include "support/digits.h"
#include "support/statistics.h"

static polarcons_bounds bounds_of(uint32_t n, uint32_t k, polarcons_channel_kind kind,
                                  double point) {
    const polarcons_shape shape = shape_of(n, k, 0, 0);
    polarcons_channel *channel = channel_of(kind, point);
    polarcons_bounds blers = {.size = sizeof blers};
    REQUIRE(polarcons_bounds_compute(&shape, channel, &blers) == POLARCONS_OK);
    polarcons_channel_destroy(channel);
    return blers;
}

/* Es/N0 at rate 1/2, by the saddlepoint approximations of Font-Segura et al. */
static void bounds_meet_published_approximations(void) {
    static const struct {
        uint32_t n;
        double rcu[3], converse[3];
    } rows[] = {{64, {0.35, 1.62, 2.85}, {-0.08, 0.98, 1.74}},
                {128, {-0.46, 0.38, 1.02}, {-0.67, 0.15, 0.76}},
                {256, {-1.07, -0.45, 0.03}, {-1.18, -0.55, -0.08}},
                {1024, {-1.89, -1.54, -1.27}, {-1.91, -1.56, -1.29}}};
    for (size_t i = 0; i < 3 * COUNT_OF(rows); i++) {
        const polarcons_shape shape = shape_of(rows[i / 3].n, rows[i / 3].n / 2, 0, 0);
        polarcons_bounds points = {.size = sizeof points};
        REQUIRE(polarcons_bounds_find(&shape, POLARCONS_AWGN, pow(10, -3.0 - 2 * (double)(i % 3)),
                                      &points) == POLARCONS_OK);
        CHECK_NEAR(points.rcu, rows[i / 3].rcu[i % 3], 0.03);
        CHECK_NEAR(points.converse, rows[i / 3].converse[i % 3], 0.03);
    }
    CHECK_NEAR(bounds_of(256, 128, POLARCONS_BEC, 0.35).converse, 2.1e-7, 0.05e-7);
}

/* Every pattern of 12 bits, one by one. */
static void bec_and_bsc_equal_their_definitions(void) {
    enum { N = 12 };
    const double p = 0.07;
    for (uint32_t k = 1; k <= N; k++) {
        const double rivals = (1U << k) - 1;
        double want[4] = {0};
        uint32_t within = 0;
        uint32_t owned = 1U << (N - k);
        for (int weight = 0; weight <= N; weight++) {
            const double chance = pow(p, weight) * pow(1 - p, N - weight);
            uint32_t patterns = 0;
            for (uint32_t pattern = 0; pattern < 1U << N; pattern++) {
                patterns += (int)count_ones(pattern) == weight;
            }
            within += patterns;
            const uint32_t decoded = MIN(owned, patterns);
            owned -= decoded;
            want[0] += patterns * chance * fmin(1, rivals * within / (1U << N));
            want[1] += (patterns - decoded) * chance;
            want[2] += patterns * chance * fmin(1, rivals / (1U << (N - weight)));
            want[3] += patterns * chance * fmax(0, 1 - (1U << (N - weight)) / (rivals + 1));
        }
        const polarcons_bounds bsc = bounds_of(N, k, POLARCONS_BSC, p);
        const polarcons_bounds bec = bounds_of(N, k, POLARCONS_BEC, p);
        const double got[] = {bsc.rcu, bsc.converse, bec.rcu, bec.converse};
        for (size_t i = 0; i < COUNT_OF(got); i++) {
            CHECK_NEAR(got[i] / want[i], 1, 1e-9);
        }
    }
    /* Golay's code is perfect: it fails from four errors on. */
    CHECK_NEAR(bounds_of(23, 12, POLARCONS_BSC, 1e-9).converse / 8855e-36, 1, 1e-6);
}

/* Each sample tries every rival, so their mean is good to 2 %. */
static void rcu_on_awgn_equals_its_definition(void) {
    enum { N = 12, SAMPLES = 6000 };
    static double sums[1U << N];
    uint64_t seed = 1;
    for (uint32_t k = 1; k <= 9; k += 4) {
        const double esn0 = k - 6.0;
        const double amplitude = sqrt(2 * pow(10, esn0 / 10));
        double mean = 0;
        for (uint32_t sample = 0; sample < SAMPLES; sample++) {
            uint32_t as_likely = 1;
            for (uint32_t size = 1; size < 1U << N; size *= 2) {
                const double y = amplitude + test_normal(&seed);
                for (uint32_t i = 0; i < size; i++) {
                    sums[size + i] = sums[i] + y;
                    as_likely += sums[size + i] <= 0;
                }
            }
            mean += fmin(1, ((1U << k) - 1.0) * as_likely / (1U << N)) / SAMPLES;
        }
        CHECK_NEAR(bounds_of(N, k, POLARCONS_AWGN, esn0).rcu / mean, 1, 0.12);
    }
}

/* No code beats repetition at K = 1, or sending the bits as they are at K = N. */
static void the_converse_nears_the_best_codes_from_below(void) {
    for (uint32_t n = 1; n <= 1U << 16; n *= 16) {
        for (int z = 1; z <= 7; z += 2) {
            const double esn0 = 10 * log10(z * z / 2.0);
            const double repeated = bounds_of(n, 1, POLARCONS_AWGN, esn0 - 10 * log10(n)).converse;
            const double uncoded = bounds_of(n, n, POLARCONS_AWGN, esn0).converse;
            CHECK(repeated <= 1.001 * normal_tail(z));
            CHECK(n < 256 || repeated > 0.5 * normal_tail(z));
            CHECK(uncoded <= -1.001 * expm1(n * log1p(-normal_tail(z))));
        }
    }
}

static void bounds_are_ordered_chances_everywhere(void) {
    uint64_t seed = 2;
    for (uint32_t trial = 0; trial < 150; trial++) {
        const uint32_t n = (uint32_t)exp2(13 * test_uniform(&seed));
        const uint32_t k = (uint32_t)pow(n + 1, test_uniform(&seed));
        const polarcons_channel_kind kind = (polarcons_channel_kind)(trial % 3);
        const double share = trial < 6 ? trial % 2 : test_uniform(&seed);
        const double esn0 =
            trial < 6 ? 200 * share - 100 : 10 * log10((double)k / n) + 24 * share - 10;
        const polarcons_bounds blers =
            bounds_of(n, k, kind, kind == POLARCONS_AWGN ? esn0 : share / kind);
        CHECK(0 <= blers.converse && blers.converse <= 1.002 * blers.rcu && blers.rcu <= 1);
    }
    const polarcons_bounds fading = bounds_of(128, 64, POLARCONS_RAYLEIGH, 2);
    CHECK(fading.normal > 0 && isnan(fading.rcu) && isnan(fading.converse));
}

/* A list of 64 all but finds the likeliest word. Each count is good to 5 %, and some codes are the
 * best there are, so a converse that is 30 % too high fails. */
static void no_code_lies_below_the_converse(void) {
    uint64_t seed = 3;
    double closest = INFINITY;
    for (uint32_t trial = 0; trial < 60; trial++) {
        const uint32_t n = 2U << test_random(&seed) % 5;
        const uint32_t k = 1 + (uint32_t)(test_random(&seed) % n);
        const polarcons_channel_kind kind = (polarcons_channel_kind)(trial % 3);
        polarcons_shape shape = shape_of(n, k, 0, 0);
        polarcons_bounds points = {.size = sizeof points};
        REQUIRE(polarcons_bounds_find(&shape, kind, pow(0.1, 0.5 + 2 * test_uniform(&seed)),
                                      &points) == POLARCONS_OK);
        shape.pac_polynomial = 0133;
        polarcons_code *code = classical_code(shape, POLARCONS_RM, NULL);
        polarcons_options options = options_of(POLARCONS_COUNT, trial);
        options.errors = 400;
        const double bler =
            bler_at(code, decoder_of(POLARCONS_SCL, 64), kind, points.converse, options).bler;
        closest = fmin(closest, bler / bounds_of(n, k, kind, points.converse).converse);
        polarcons_code_destroy(code);
    }
    CHECK_NEAR(closest, 0.95, 0.1);
}

static double work_of(const polarcons_code *code, polarcons_decoder decoder) {
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, -1);
    double work = 0;
    REQUIRE(polarcons_work_estimate(code, &decoder, channel, NULL, &work) == POLARCONS_OK);
    polarcons_channel_destroy(channel);
    return work;
}

/* A retry follows just if the CRC has failed so far. Those rates are good to 1 %. */
static void work_follows_the_rates_of_failed_checks(void) {
    polarcons_code *code = classical_code(shape_of(64, 28, 6, 0x21), POLARCONS_5G, NULL);
    polarcons_options options = options_of(POLARCONS_COUNT, 5);
    options.errors = 10000;
    double retries = 0;
    for (uint32_t flips = 0; flips < 4; flips++) {
        const polarcons_bler rates =
            bler_at(code, decoder_of(POLARCONS_DSCF, flips), POLARCONS_AWGN, -1, options);
        retries += rates.bler - rates.undetected;
        CHECK_NEAR((work_of(code, decoder_of(POLARCONS_DSCF, flips + 1)) - 1) / retries, 1, 0.07);
        if (flips == 0) {
            CHECK_NEAR((work_of(code, decoder_of(POLARCONS_ASCL, 8)) - 1) / (8 * retries), 1, 0.07);
        }
    }
    CHECK(work_of(code, decoder_of(POLARCONS_SC, 1)) == 1 &&
          work_of(code, decoder_of(POLARCONS_SCL, 6)) == 6);
    polarcons_code_destroy(code);
}

enum { MOST_BITS = 128 };

static uint32_t rank_of(uint8_t *matrix, uint32_t rows, uint32_t n) {
    uint32_t rank = 0;
    for (uint8_t *row = matrix; row < matrix + (size_t)rows * n; row += n) {
        const uint8_t *pivot = memchr(row, 1, n);
        rank += pivot != NULL;
        for (uint8_t *later = row + n; pivot != NULL && later < matrix + (size_t)rows * n;
             later += n) {
            const uint8_t factor = later[pivot - row];
            for (uint32_t j = 0; j < n; j++) {
                later[j] ^= factor & row[j];
            }
        }
    }
    return rank;
}

/* The words of single message bits span the code, and the word of none is DCI's constant. */
static void check_matrix_of(polarcons_code *code) {
    static uint8_t matrix[MOST_BITS * MOST_BITS];
    const uint32_t n = polarcons_code_mask_length(code);
    const uint32_t k = code->shape.message_bits;
    uint32_t rows = 0;
    REQUIRE(n <= MOST_BITS && polarcons_code_check_matrix(code, matrix, &rows) == POLARCONS_OK);
    uint8_t message[MOST_BITS] = {0};
    uint8_t constant[MOST_BITS];
    REQUIRE(polarcons_code_encode(code, message, constant) == POLARCONS_OK);
    for (uint32_t bit = 0; bit < k; message[bit++] = 0) {
        uint8_t sent[MOST_BITS];
        message[bit] = 1;
        REQUIRE(polarcons_code_encode(code, message, sent) == POLARCONS_OK);
        for (uint32_t r = 0; r < rows; r++) {
            uint8_t sum = 0;
            for (uint32_t j = 0; j < code->shape.length; j++) {
                sum ^= matrix[r * n + polarcons_code_pattern(code)[j]] & (sent[j] ^ constant[j]);
            }
            CHECK(sum == 0);
        }
    }
    CHECK(rows == n - k && rank_of(matrix, rows, n) == rows);
    polarcons_code_destroy(code);
}

static void the_check_matrix_has_just_the_code_as_its_null_space(void) {
    uint64_t seed = 4;
    for (uint32_t i = 0; i < 4 * CODE_KINDS; i++) {
        polarcons_shape shape = shape_of(i % 2 ? 64 : 50, 10 + i, i / 2 % 2 * 6, i / 2 % 2 * 0x21);
        shape.rate_match = i % 2 ? POLARCONS_MATCH_NONE : POLARCONS_MATCH_SHORTEN;
        check_matrix_of(
            code_of_kind(classical_code(shape, POLARCONS_PW, NULL), (code_kind)(i / 4), &seed));
    }
    check_matrix_of(chain_of(POLARCONS_CHAIN_UCI, 14, 64));
    check_matrix_of(chain_of(POLARCONS_CHAIN_DCI, 9, 128));
    polarcons_shape levels = shape_of(48, 20, 6, 0x21);
    levels.modulation = POLARCONS_64QAM;
    levels.multilevel = true;
    check_matrix_of(built_for(levels, POLARCONS_GA, POLARCONS_AWGN, 12));
}

int main(void) {
    RUN(bounds_meet_published_approximations);
    RUN(bec_and_bsc_equal_their_definitions);
    RUN(rcu_on_awgn_equals_its_definition);
    RUN(the_converse_nears_the_best_codes_from_below);
    RUN(bounds_are_ordered_chances_everywhere);
    RUN(no_code_lies_below_the_converse);
    RUN(work_follows_the_rates_of_failed_checks);
    RUN(the_check_matrix_has_just_the_code_as_its_null_space);
    return TESTS_END();
}
