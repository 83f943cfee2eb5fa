/* Every estimator, decoder and channel gives the same figures on any threads and instruction set.
 * It decodes few frames, so that it also suits a kernel built with sanitizers. */
#include "estimate/estimate.h"
#include "estimate/light/light.h"
#include "estimate/rare/bank.h"
#include "estimate/rare/rare.h"
#include "fixtures.h"

enum { N = 32, FIGURES = 8 + 3 * N };

static int light_runs;

static void measure(const scenario *t, polarcons_isa isa, uint32_t threads, double *figures) {
    polarcons_options options = options_of(POLARCONS_COUNT, 3);
    options.isa = isa;
    options.threads = threads;
    call_state run;
    REQUIRE(call_begin(&run, &options, PURPOSE_MEASURE) == POLARCONS_OK);
    polarcons_bler counted;
    const estimate_goal goal = {
        .estimator = POLARCONS_COUNT, .errors = UINT64_MAX, .max_frames = 4500};
    REQUIRE(estimate_bler(&run, t, goal, NULL, &counted) == POLARCONS_OK);

    rare_run samples = {0};
    frame_bank bank;
    uint8_t wrong[2 * ROUTES * REPLICA_CHAINS];
    REQUIRE(bank_draw(&run, t, 2, 1, &samples, &bank) == POLARCONS_OK);
    REQUIRE(bank_decode(&run, t, &bank, t->mask, 1, wrong) == POLARCONS_OK);
    CHECK(bank.count > 0 && bank_weight(&bank, wrong) == bank_weight(&bank, NULL));
    figures[0] = counted.bler;
    figures[1] = counted.undetected;
    figures[2] = counted.path_loss;
    figures[3] = rare_mean(&samples);
    if (!t->decoder->type->retries) {
        const estimate_goal soft = {
            .estimator = POLARCONS_SOFT, .errors = UINT64_MAX, .max_frames = 700};
        replica_sums total = {0};
        REQUIRE(estimate_bler(&run, t, soft, figures + 6, &counted) == POLARCONS_OK);
        REQUIRE(bank_soften(&run, t, &bank, t->mask, 1, figures + 6 + N) == POLARCONS_OK);
        REQUIRE(profile_extend(&run, t, 2, &samples, &total, figures + 6 + 2 * N) == POLARCONS_OK);
        figures[4] = counted.high;
        figures[5] = total.squares;
    }
    bank_free(&bank);

    scenario lit = *t;
    arena memory = {0};
    rare_run whole = {0};
    rare_run undetected = {0};
    const ladder_order order = {
        .way = ROUTE_FALSE_PASS, .max_decodes = UINT64_MAX, .most_rounds = 1};
    REQUIRE(light_attach(&run, &lit, 0, &memory) == POLARCONS_OK);
    REQUIRE(rare_extend(&run, &lit, 2, NULL, &whole) == POLARCONS_OK);
    if (!t->decoder->type->retries) {
        REQUIRE(rare_prepare_undetected(&run, &lit, order, &undetected) == POLARCONS_OK);
        REQUIRE(rare_extend(&run, &lit, 1, NULL, &undetected) == POLARCONS_OK);
    }
    figures[FIGURES - 2] = rare_mean(&whole);
    figures[FIGURES - 1] = rare_interval(&undetected).high;
    light_runs += whole.light_hits > 0;
    arena_free(&memory);
}

static polarcons_channel *channel_number(uint32_t i) {
    const double points[] = {[POLARCONS_AWGN] = 1,
                             [POLARCONS_BEC] = 0.35,
                             [POLARCONS_BSC] = 0.07,
                             [POLARCONS_RAYLEIGH] = 1};
    if (i < POLARCONS_TABLE) {
        return channel_of((polarcons_channel_kind)i, points[i]);
    }
    double given[2][40];
    for (int y = 0; y < 40; y++) {
        given[0][y] = given[1][39 - y] = y * y * y / 608400.0;
    }
    polarcons_channel *table = NULL;
    REQUIRE(polarcons_channel_create_table(given[0], given[1], 40, NULL, &table) == POLARCONS_OK);
    return table;
}

static void check_everywhere(const scenario *t) {
    double want[FIGURES] = {0};
    measure(t, POLARCONS_ISA_BEST, 1, want);
    CHECK(want[0] > 0 && want[3] > 0);
    for (polarcons_isa isa = POLARCONS_ISA_SCALAR; isa <= POLARCONS_ISA_NEON; isa++) {
        double got[FIGURES] = {0};
        if (polarcons_isa_available(isa)) {
            measure(t, isa, 1 + isa, got);
            for (uint32_t j = 0; j < FIGURES; j++) {
                CHECK(got[j] == want[j]);
            }
        }
    }
}

static void figures_depend_on_neither_threads_nor_isa(void) {
    const polarcons_decoder decoders[] = {
        decoder_of(POLARCONS_SC, 1),   decoder_of(POLARCONS_SCL, 3),  decoder_of(POLARCONS_DSCF, 3),
        decoder_of(POLARCONS_ASCL, 2), decoder_of(POLARCONS_SCL, 17), decoder_of(POLARCONS_SC, 1)};
    uint64_t seed = 1;
    for (uint32_t i = 0; i < COUNT_OF(decoders); i++) {
        polarcons_shape shape = shape_of(i % 3 == 0 ? 13 : 16, 5, 3, 0x3);
        shape.rate_match = i % 3 == 0 ? POLARCONS_MATCH_PUNCTURE : POLARCONS_MATCH_NONE;
        polarcons_code *code = code_of_kind(classical_code(shape, POLARCONS_PW, NULL),
                                            (code_kind)((i + 1) % CODE_KINDS), &seed);
        polarcons_channel *channel = channel_number((i + 4) % 5);
        polarcons_decoder decoder = decoders[i];
        decoder.arithmetic = (polarcons_arithmetic)(i % 2);
        const decoder_setup setup = setup_of(decoder);
        const scenario t = {code, code->coding.mask, &setup, channel, NULL, FOR_REPORT};
        check_everywhere(&t);
        polarcons_channel_destroy(channel);
        polarcons_code_destroy(code);
    }
    CHECK(light_runs > 0);
}

/* Sums of 8 bits and of more, tempering, and the stand-in that a min-sum list's chains follow. */
static void nor_do_those_on_narrow_lanes(void) {
    const polarcons_decoder decoders[] = {fixed_decoder(POLARCONS_SC, 3, 4, 0, 16),
                                          fixed_decoder(POLARCONS_SC, 6, 10, 1, 16),
                                          decoder_of(POLARCONS_SCL, 2)};
    polarcons_code *code = classical_code(shape_of(N, 16, 3, 0x3), POLARCONS_PW, NULL);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, -1);
    for (uint32_t i = 0; i < COUNT_OF(decoders); i++) {
        const decoder_setup setup = setup_of(decoders[i]);
        check_everywhere(&(scenario){code, code->coding.mask, &setup, channel, NULL, FOR_REPORT});
    }
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(figures_depend_on_neither_threads_nor_isa);
    RUN(nor_do_those_on_narrow_lanes);
    return TESTS_END();
}
