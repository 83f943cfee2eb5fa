/* The search with parity bits: its sums over light words against enumeration, and its codes on
 * seeds that did not build them. */
#include "construct/light/scales.h"
#include "fixtures.h"

enum { LONGEST = 48, MOST_MESSAGE_BITS = 9 };

/* Over every message that has the source's bit of u set; with a source of n, over all. */
static double enumerated_cost(const polarcons_code *code, word_prices prices, uint32_t source) {
    double cost = 0;
    for (uint32_t value = 1; value < 1U << code->shape.message_bits; value++) {
        uint8_t message[MOST_MESSAGE_BITS];
        uint8_t u[64];
        uint8_t sent[LONGEST];
        for (uint32_t i = 0; i < MOST_MESSAGE_BITS; i++) {
            message[i] = value >> i & 1;
        }
        code_place_message(code, message, u);
        REQUIRE(polarcons_code_encode(code, message, sent) == POLARCONS_OK);
        uint32_t weight = 0;
        for (uint32_t j = 0; j < code->shape.length; j++) {
            weight += sent[j];
        }
        const bool counts = weight <= prices.max_weight && (source == code->coding.n || u[source]);
        cost += counts ? prices.costs[weight] : 0;
    }
    return cost;
}

static polarcons_code *random_code(uint64_t *seed) {
    const uint32_t length = 24 + (uint32_t)(test_random(seed) % (LONGEST - 23));
    const uint32_t crc_bits = test_random(seed) % 2 ? 3 : 0;
    polarcons_shape shape =
        shape_of(length, 5 + (uint32_t)(test_random(seed) % 5), crc_bits, crc_bits);
    shape.rate_match = (polarcons_rate_match)(1 + test_random(seed) % POLARCONS_MATCH_5G);
    return classical_code(shape, POLARCONS_PW, NULL);
}

static void check_columns(scales *s, draft *d, polarcons_code *code, uint64_t *seed,
                          arena *memory) {
    column_order order = {.max_work = UINT64_MAX};
    while (!s->is_message[order.source]) {
        order.source++;
    }
    for (uint32_t bit = order.source + 1; bit < code->coding.n && order.bit_count < 3; bit++) {
        if (!code->coding.mask[bit] && !code->coding.barred[bit] && test_random(seed) % 2) {
            order.bits[order.bit_count++] = bit;
        }
    }
    cell_sums sums;
    REQUIRE(scales_weigh_column(s, d, &order, &sums, memory) == POLARCONS_OK);
    draft *toggled = draft_create(code, memory);
    REQUIRE(toggled != NULL && sums.exact_below > s->prices.max_weight);
    for (uint32_t cell = 0; cell < 1U << order.bit_count; cell++) {
        draft_copy(toggled, d);
        for (uint32_t k = 0; k < order.bit_count; k++) {
            if (cell >> k & 1) {
                draft_toggle(toggled, order.bits[k], order.source);
            }
        }
        REQUIRE(draft_apply(toggled, code) == POLARCONS_OK);
        CHECK_NEAR(sums.costs[cell], enumerated_cost(code, s->prices, order.source), 1e-9);
    }
}

static void bounds_match_enumeration_for_every_column(void) {
    uint64_t seed = 13;
    double costs[LONGEST + 1];
    for (uint32_t weight = 0; weight <= LONGEST; weight++) {
        costs[weight] = test_uniform(&seed);
    }
    uint32_t with_words = 0;
    for (uint32_t trial = 0; trial < 60; trial++) {
        polarcons_code *code = random_code(&seed);
        const word_prices prices = {code->shape.length / 2 - 2, costs};
        arena memory = {0};
        scales s;
        REQUIRE(scales_create(code, prices, &s, &memory) == POLARCONS_OK);
        draft *d = draft_create(code, &memory);
        REQUIRE(d != NULL);
        for (uint32_t bit = 0; bit < code->coding.n; bit++) {
            for (uint32_t source = 0;
                 !code->coding.mask[bit] && !code->coding.barred[bit] && source < bit; source++) {
                if (s.is_message[source] && test_random(&seed) % 4 == 0) {
                    draft_toggle(d, bit, source);
                }
            }
        }
        double cost = 0;
        REQUIRE(draft_apply(d, code) == POLARCONS_OK);
        REQUIRE(scales_weigh(&s, d, UINT64_MAX, INFINITY, &cost, NULL) == POLARCONS_OK);
        CHECK_NEAR(cost, enumerated_cost(code, prices, code->coding.n), 1e-9);
        with_words += cost > 0 && d->row_count > 0;
        check_columns(&s, d, code, &seed, &memory);
        scales_release(&s);
        arena_free(&memory);
        polarcons_code_destroy(code);
    }
    CHECK(with_words > 30);
}

static polarcons_code *search(polarcons_shape shape, polarcons_decoder list, double esn0,
                              polarcons_options options, polarcons_report *report) {
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, esn0);
    polarcons_code *code = NULL;
    *report = (polarcons_report){.size = sizeof *report};
    REQUIRE(polarcons_code_construct(&shape, &list, channel, &options, &code, report, NULL) ==
            POLARCONS_OK);
    polarcons_channel_destroy(channel);
    return code;
}

static double fresh_bler(const polarcons_code *code, polarcons_decoder list, double esn0) {
    polarcons_options options = options_of(POLARCONS_RARE, 99);
    options.precision = 0.1;
    return bler_at(code, list, POLARCONS_AWGN, esn0, options).bler;
}

/* Each fresh score is good to 5 %. The best CRC has over twice the BLER. */
static void parity_bits_beat_the_best_crc(void) {
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 8);
    const polarcons_shape shape = shape_of(64, 32, 0, 0);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    polarcons_report report;
    options.effort = POLARCONS_QUICK;
    options.search_crc = true;
    polarcons_code *with_crc = search(shape, list, 2.5, options, &report);
    CHECK(isnan(report.plain_bler));
    options.search_crc = false;
    options.search_parity = true;
    polarcons_code *code = search(shape, list, 2.5, options, &report);
    CHECK(code->coding.parity.count > 0 && code->shape.crc_bits == 0 &&
          code->shape.message_bits == 32);
    CHECK(fresh_bler(code, list, 2.5) < 0.7 * fresh_bler(with_crc, list, 2.5));
    CHECK(report.beats_plain && report.plain_gain_db > 0.2);
    CHECK(report.limit_gap_db > 0 && report.limit_gap_db < 1);
    polarcons_code_destroy(code);
    polarcons_code_destroy(with_crc);
}

int main(void) {
    RUN(bounds_match_enumeration_for_every_column);
    RUN(parity_bits_beat_the_best_crc);
    return TESTS_END();
}
