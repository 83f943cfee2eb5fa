/* Rare errors in fixed point of 2 to 4 bits, where saturation makes ways to fail that no margin
 * leads to. */
#include "enumerate.h"
#include "narrow_cases.h"

static polarcons_bler sampled(const polarcons_code *code, polarcons_decoder decoder,
                              polarcons_channel_kind kind, double point, uint64_t seed) {
    polarcons_options options = options_of(POLARCONS_RARE, seed);
    options.max_frames = 3000000;
    return bler_at(code, decoder, kind, point, options);
}

static double exact(const polarcons_code *code, polarcons_decoder decoder,
                    polarcons_channel_kind kind, double point) {
    polarcons_channel *channel = channel_of(kind, point);
    const double bler = enumerated_bler(code, &decoder, channel);
    polarcons_channel_destroy(channel);
    return bler;
}

/* The truths come from another simulator's enumeration. Runs are good to 3 %, so 10 % is over three
 * deviations. */
static void three_floors_are_found(void) {
    const struct {
        polarcons_shape shape;
        uint8_t mask[32];
        uint32_t list_size, fraction_bits, metric_bits;
        double esn0, truth;
    } cases[] = {{{.length = 4, .message_bits = 3, .crc_bits = 1, .crc_polynomial = 1},
                  {1, 1, 1, 1},
                  2,
                  0,
                  16,
                  10,
                  1.42e-5},
                 {{.length = 5,
                   .message_bits = 4,
                   .rate_match = POLARCONS_MATCH_PUNCTURE,
                   .pac_polynomial = 0133},
                  {0, 0, 0, 1, 0, 1, 1, 1},
                  1,
                  1,
                  16,
                  11,
                  9.86e-7},
                 {{.length = 6,
                   .message_bits = 4,
                   .crc_bits = 2,
                   .crc_polynomial = 3,
                   .rate_match = POLARCONS_MATCH_5G,
                   .systematic = true},
                  {1, 1, 1, 1, 1, 1},
                  4,
                  2,
                  4,
                  12,
                  2.96e-8}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        polarcons_shape shape = cases[i].shape;
        shape.size = sizeof shape;
        polarcons_code *code = NULL;
        REQUIRE(polarcons_code_create(&shape, cases[i].mask, &code) == POLARCONS_OK);
        polarcons_decoder decoder =
            fixed_decoder(cases[i].list_size > 1 ? POLARCONS_SCL : POLARCONS_SC, 2, 3,
                          cases[i].fraction_bits, cases[i].metric_bits);
        decoder.list_size = cases[i].list_size;
        CHECK_NEAR(exact(code, decoder, POLARCONS_AWGN, cases[i].esn0) / cases[i].truth, 1, 0.005);
        const polarcons_bler got = sampled(code, decoder, POLARCONS_AWGN, cases[i].esn0, 1);
        CHECK(got.stop == POLARCONS_REACHED);
        CHECK_NEAR(got.bler / cases[i].truth, 1, 0.1);
        polarcons_code_destroy(code);
    }
}

/* From 0 on, ever better channels of this kind. */
static double point_of(polarcons_channel_kind kind, uint32_t step) {
    const double esn0 = step * 0.5;
    const double z = exp(-pow(10, esn0 / 10));
    return kind == POLARCONS_BSC ? z * z / 4 : (kind == POLARCONS_BEC ? z : esn0);
}

typedef struct {
    uint32_t cases, held, reached;
    double ratios;
} score;

/* A run that says `reached` is good to 10 %, and so may not be 35 % off. Any other must still hold
 * the truth below about its upper end. */
static void judge(polarcons_bler got, polarcons_bler truth, score *sum) {
    sum->cases++;
    sum->held += got.low <= truth.high && truth.low <= got.high;
    CHECK(truth.low < 1.2 * got.high);
    if (got.stop == POLARCONS_REACHED) {
        CHECK_NEAR(got.bler / truth.bler, 1, 0.35);
        sum->reached++;
        sum->ratios += got.bler / truth.bler;
    }
}

/* Under a CRC of a bit or two, the bound on unseen false passes keeps some runs from `reached`. */
static void check_score(score sum) {
    CHECK(sum.held >= sum.cases * 5 / 6 && sum.reached >= sum.cases / 2);
    CHECK_NEAR(sum.ratios / sum.reached, 1, 0.07);
}

static void tiny_codes_match_enumeration(void) {
    uint64_t seed = 1;
    score sum = {0};
    for (uint32_t i = 0; i < 24; i++) {
        const uint32_t length = pick(&seed, 4, 7);
        const polarcons_decoder decoder = narrow_decoder(&seed, MAX(2, 8 - length));
        polarcons_code *code = narrow_code(&seed, length, decoder_type_of(&decoder)->retries);
        const polarcons_channel_kind kind =
            i % 3 == 0 ? pick(&seed, POLARCONS_BEC, POLARCONS_BSC) : POLARCONS_AWGN;
        double truth = 1;
        uint32_t step = 8;
        while (truth > 1e-6 && step < 26) {
            truth = exact(code, decoder, kind, point_of(kind, step += 2));
        }
        judge(sampled(code, decoder, kind, point_of(kind, step), i),
              (polarcons_bler){.bler = truth, .low = truth, .high = truth}, &sum);
        polarcons_code_destroy(code);
    }
    check_score(sum);
}

/* Each count has 400 errors. */
static void longer_codes_match_counting(void) {
    uint64_t seed = 1;
    score sum = {0};
    for (uint32_t i = 0; i < 12; i++) {
        const polarcons_decoder decoder = narrow_decoder(&seed, 4);
        polarcons_code *code = narrow_code(&seed, 16U << i % 3, decoder_type_of(&decoder)->retries);
        const polarcons_channel_kind kind = i % 4 == 3 ? POLARCONS_BSC : POLARCONS_AWGN;
        polarcons_options options = options_of(POLARCONS_COUNT, i);
        options.errors = 20;
        uint32_t step = 0;
        while (step < 24 &&
               bler_at(code, decoder, kind, point_of(kind, step), options).bler > 1e-3) {
            step++;
        }
        options.errors = 400;
        judge(sampled(code, decoder, kind, point_of(kind, step), i),
              bler_at(code, decoder, kind, point_of(kind, step), options), &sum);
        polarcons_code_destroy(code);
    }
    check_score(sum);
}

static void a_noiseless_channel_lies_under_the_floor(void) {
    polarcons_code *code = classical_code(shape_of(64, 32, 0, 0), POLARCONS_5G, NULL);
    for (polarcons_decoder_kind kind = POLARCONS_SC; kind <= POLARCONS_SCL; kind++) {
        const polarcons_bler got =
            sampled(code, fixed_decoder(kind, 6, 8, 1, 16), POLARCONS_BEC, 0, 1);
        CHECK(got.stop == POLARCONS_FLOOR && got.high <= 1e-18);
    }
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(three_floors_are_found);
    RUN(tiny_codes_match_enumeration);
    RUN(longer_codes_match_counting);
    RUN(a_noiseless_channel_lies_under_the_floor);
    return TESTS_END();
}
