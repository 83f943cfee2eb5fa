/* What makes counting quick changes no decision, and draws LLRs by their true law. What makes a
 * search quick hardly changes what it sees. */
#include "closed_forms.h"
#include "decoder/sc/sc.h"
#include "decoder/scl/scl.h"
#include "estimate/count/bytes.h"
#include "estimate/rare/bank.h"
#include "fixtures.h"
#include "support/digits.h"

static call_state run_on(polarcons_isa isa) {
    polarcons_options options = options_of(POLARCONS_COUNT, 1);
    options.isa = isa;
    call_state run;
    REQUIRE(call_begin(&run, &options, PURPOSE_MEASURE) == POLARCONS_OK);
    return run;
}

/* A decoder that must give margins prunes nothing, and one that must give bits follows no path. */
static uint32_t errors_both_ways(polarcons_isa isa, const scenario *scene, uint32_t frames) {
    call_state run = run_on(isa);
    const uint32_t lanes = run.unit.lanes;
    const bool is_list = decoder_always_lists(scene->decoder->type);
    arena memory = {0};
    const simulator *quick = simulators_create(&run, scene, WANT_OUTCOMES, 1, &memory);
    const simulator *full =
        simulators_create(&run, scene, is_list ? WANT_MARGINS : WANT_BITS, 1, &memory);
    const frame_block block = frames_allocate(scene, lanes, &memory);
    REQUIRE(!memory.failed);
    uint32_t errors = 0;
    for (uint32_t first = 0; first < frames; first += lanes) {
        frame_outcome got[MAX_LANES];
        frame_outcome want[MAX_LANES];
        ON(run.unit, noise_draw)(7, first, scene->code->shape.length, block);
        /* A shortcut that fails is not tried again for a while, unless it forgets. */
        if (is_list) {
            ((list_job *)quick->receiver->own)->pruning.backoff = 0;
        } else {
            ((sc_state *)quick->receiver->own)->pause = 0;
        }
        simulator_decode(quick, block, lanes, got);
        simulator_decode(full, block, lanes, want);
        receiver_flush(quick->receiver);
        receiver_flush(full->receiver);
        for (uint32_t lane = 0; lane < lanes; lane++) {
            CHECK(got[lane].wrong == want[lane].wrong && got[lane].passes == want[lane].passes &&
                  got[lane].lost == want[lane].lost);
            errors += want[lane].wrong;
        }
    }
    arena_free(&memory);
    return errors;
}

static void pruning_and_the_sent_path_change_no_verdict(void) {
    const uint32_t sizes[] = {1, 1, 1, 3, 4, 8, 12, 16, 32, 64};
    const polarcons_decoder_kind singles[] = {POLARCONS_SC, POLARCONS_DSCF, POLARCONS_ASCL};
    uint64_t seed = 3;
    for (uint32_t i = 0; i < 4 * COUNT_OF(sizes); i++) {
        const uint32_t size = sizes[i / 4];
        polarcons_decoder decoder =
            decoder_of(size > 1 ? POLARCONS_SCL : singles[i / 4], size > 1 ? size : 4);
        decoder.arithmetic = i % 2 ? POLARCONS_FIXED : POLARCONS_MINSUM;
        polarcons_code *code =
            code_of_kind(classical_code(shape_of(64, 40, 3, 0x3), POLARCONS_5G, NULL),
                         i % 3 ? AS_IT_IS : DENSE_ROWS, &seed);
        polarcons_channel *channel =
            i % 4 < 2 ? channel_of(POLARCONS_AWGN, 1) : channel_of(POLARCONS_BSC, 0.02);
        const decoder_setup setup = setup_of(decoder);
        const scenario scene = {code, code->coding.mask, &setup, channel, NULL, FOR_REPORT};
        const uint32_t errors = errors_both_ways(POLARCONS_ISA_SCALAR, &scene, 1024);
        CHECK(errors >= 4 && errors < 300);
        CHECK(errors_both_ways(POLARCONS_ISA_BEST, &scene, 1024) == errors);
        polarcons_channel_destroy(channel);
        polarcons_code_destroy(code);
    }
}

/* One weak bit among strong ones, so that most errors begin there, and long after the list could
 * seem to have settled. */
static polarcons_code *code_with_a_weak_bit(uint32_t place, uint32_t crc_bits) {
    char text[257] = {0};
    for (uint32_t i = 0; i < 256; i++) {
        text[i] = count_ones(i) >= 6 || i == place ? '1' : '0';
    }
    return code_from_text(text, crc_bits, crc_bits > 0 ? 0x3 : 0);
}

static void an_early_end_misses_no_late_error(void) {
    const uint32_t places[] = {28, 56, 97, 140, 176, 193, 208, 224};
    const uint32_t sizes[] = {3, 8, 32};
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, -3.5);
    uint64_t seed = 5;
    uint32_t total = 0;
    for (uint32_t i = 0; i < COUNT_OF(places) * COUNT_OF(sizes); i++) {
        polarcons_decoder decoder = decoder_of(POLARCONS_SCL, sizes[i % 3]);
        decoder.arithmetic = i % 2 ? POLARCONS_FIXED : POLARCONS_MINSUM;
        polarcons_code *code = code_of_kind(code_with_a_weak_bit(places[i / 3], i % 5 ? 0 : 2),
                                            i % 7 ? AS_IT_IS : SPARSE_ROWS, &seed);
        const decoder_setup setup = setup_of(decoder);
        const scenario scene = {code, code->coding.mask, &setup, channel, NULL, FOR_REPORT};
        total += errors_both_ways(POLARCONS_ISA_SCALAR, &scene, 256);
        total += errors_both_ways(POLARCONS_ISA_BEST, &scene, 2048);
        polarcons_code_destroy(code);
    }
    CHECK(total > 200 && total < 4000);
    polarcons_channel_destroy(channel);
}

static double chance_of_cell(const quantised_law *law, uint32_t cell) {
    double sum = 0;
    for (uint32_t i = 0; i < law->cells; i++) {
        const double own = (law->limits[i] + ldexp((double)law->fine_limits[i], -64)) / 256;
        sum += (i == cell ? own : 0) + (law->aliases[i] == cell ? 1 - own : 0);
    }
    return sum / law->cells;
}

static double awgn_chance(const llr_map *map, double unit, int32_t level, int32_t highest) {
    const double scale = map->slope * sqrt(2);
    const double below =
        level > -highest ? erfc((map->offset - (level - 0.5) * unit) / scale) / 2 : 0;
    const double above =
        level < highest ? erfc((map->offset - (level + 0.5) * unit) / scale) / 2 : 1;
    return abs(level) > highest ? 0 : above - below;
}

static void the_law_of_values_is_exact_in_the_tails(void) {
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 6);
    for (uint32_t bits = 2; bits <= MOST_QUANTISED_BITS; bits++) {
        quantised_law law;
        quantised_law_build(&channel->map, bits, 0.25, &law);
        for (uint32_t cell = 0; cell < law.cells; cell++) {
            const double want = awgn_chance(&channel->map, 0.25, (int32_t)cell - (int32_t)law.zero,
                                            (1 << (bits - 1)) - 1);
            CHECK_NEAR(chance_of_cell(&law, cell), want, 1e-6 * want + 1e-22);
        }
        CHECK(bits < 8 || (chance_of_cell(&law, 1) > 0 && chance_of_cell(&law, 1) < 1e-15));
    }
    polarcons_channel_destroy(channel);
}

/* Each level's count lies within five deviations. Those below -16 come only from the finer
 * digits: there are 800, so 17 % is nearly five deviations too. */
static void values_are_drawn_by_their_law(void) {
    enum { ROWS = 4096, DRAWS = 1 << 25 };
    static _Alignas(64) uint32_t values[ROWS * MAX_LANES];
    const simd k = simd_select(POLARCONS_ISA_BEST);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 3);
    quantised_law law;
    quantised_law_build(&channel->map, 6, 0.5, &law);
    uint32_t counts[256] = {0};
    for (uint32_t first = 0; first < DRAWS / ROWS / BLOCKS_IN_BYTES; first += k.lanes) {
        ON(k, quantised_draw)(&law, 5, first, ROWS, values);
        for (size_t i = 0; i < sizeof *values * ROWS * k.lanes; i++) {
            counts[((const uint8_t *)values)[i]]++;
        }
    }
    double tail = 0;
    double expected_tail = 0;
    for (int32_t level = -128; level < 128; level++) {
        const double expected = DRAWS * awgn_chance(&channel->map, 0.5, level, 31);
        CHECK_NEAR(counts[(uint8_t)level], expected, 5 * sqrt(expected) + (expected > 0));
        tail += level < -16 ? counts[(uint8_t)level] : 0;
        expected_tail += level < -16 ? expected : 0;
    }
    CHECK(expected_tail > 750 && law.limits[law.zero - 17] == 0);
    CHECK_NEAR(tail / expected_tail, 1, 0.17);
    polarcons_channel_destroy(channel);
}

static polarcons_bler counted(const polarcons_code *code, polarcons_decoder decoder,
                              polarcons_isa isa, uint64_t first, uint64_t frames) {
    polarcons_options options = options_of(POLARCONS_COUNT, 4);
    options.isa = isa;
    options.errors = UINT64_MAX;
    options.first_frame = first;
    options.max_frames = frames;
    options.count_bit_errors = true;
    return bler_at(code, decoder, POLARCONS_AWGN, 1, options);
}

/* The scalar path has no narrow lanes. The cut lies inside a lane of four blocks. */
static void bytes_count_alike_on_all_lanes_and_in_parts(void) {
    const uint32_t widths[][3] = {{6, 8, 1}, {3, 4, 0}, {8, 8, 3}, {7, 12, 2}, {8, 16, 4}};
    const polarcons_rate_match patterns[] = {POLARCONS_MATCH_SHORTEN, POLARCONS_MATCH_PUNCTURE};
    for (uint32_t i = 0; i < 4 * COUNT_OF(widths); i++) {
        polarcons_shape shape = shape_of(i % 3 == 2 ? 128 : 100, 64, 6, 0x21);
        shape.rate_match = i % 3 == 2 ? POLARCONS_MATCH_NONE : patterns[i % 3];
        polarcons_code *code = classical_code(shape, POLARCONS_5G, NULL);
        const polarcons_decoder decoder =
            fixed_decoder((polarcons_decoder_kind)(i % 4), widths[i / 4][0], widths[i / 4][1],
                          widths[i / 4][2], 16);
        const polarcons_bler whole = counted(code, decoder, POLARCONS_ISA_SCALAR, 0, 5000);
        CHECK(whole.errors > 0 && whole.bit_errors > whole.errors);
        for (polarcons_isa isa = POLARCONS_ISA_AVX2; isa <= POLARCONS_ISA_NEON; isa++) {
            if (polarcons_isa_available(isa)) {
                const polarcons_bler early = counted(code, decoder, isa, 0, 1237);
                const polarcons_bler late = counted(code, decoder, isa, 1237, 5000 - 1237);
                CHECK(early.errors + late.errors == whole.errors);
                CHECK(early.bit_errors + late.bit_errors == whole.bit_errors);
            }
        }
        polarcons_code_destroy(code);
    }
}

/* Vectors search for late branches in bytes, whose sums the second widths soon fill. */
static void bytes_miss_no_late_error(void) {
    const uint32_t places[] = {56, 140, 193, 224};
    uint64_t total = 0;
    for (uint32_t i = 0; i < 2 * COUNT_OF(places); i++) {
        polarcons_code *code = code_with_a_weak_bit(places[i / 2], 0);
        polarcons_decoder decoder =
            fixed_decoder(POLARCONS_SCL, i % 2 ? 8 : 6, 8, i % 2 ? 3 : 1, 16);
        decoder.list_size = 32 >> i % 3;
        polarcons_options options = options_of(POLARCONS_COUNT, i);
        options.errors = UINT64_MAX;
        options.max_frames = 2048;
        const uint64_t errors = bler_at(code, decoder, POLARCONS_AWGN, -3.5, options).errors;
        options.isa = POLARCONS_ISA_SCALAR;
        CHECK(bler_at(code, decoder, POLARCONS_AWGN, -3.5, options).errors == errors);
        total += errors;
        polarcons_code_destroy(code);
    }
    CHECK(total > 50 && total < 2000);
}

/* With 9 channel bits, LLRs come from normal numbers. Both have 4,000 errors, so 9 % is four
 * deviations. */
static void bytes_give_the_bler_of_rounded_noise(void) {
    const polarcons_rate_match patterns[] = {POLARCONS_MATCH_SHORTEN, POLARCONS_MATCH_PUNCTURE};
    for (uint32_t i = 0; i < 4; i++) {
        polarcons_shape shape = shape_of(50, 24, 0, 0);
        shape.rate_match = patterns[i % 2];
        polarcons_code *code = classical_code(shape, POLARCONS_5G, NULL);
        polarcons_decoder decoder = decoder_of(POLARCONS_SC, 1);
        decoder.arithmetic = POLARCONS_FIXED;
        decoder.fraction_bits = 0;
        decoder.internal_bits = 12;
        polarcons_options options = options_of(POLARCONS_COUNT, i);
        options.errors = 4000;
        double blers[2];
        for (uint32_t wide = 0; wide < 2; wide++) {
            decoder.channel_bits = MOST_QUANTISED_BITS + wide;
            blers[wide] = bler_at(code, decoder, i < 2 ? POLARCONS_AWGN : POLARCONS_RAYLEIGH,
                                  i < 2 ? 0 : 3, options)
                              .bler;
        }
        CHECK_NEAR(blers[0] / blers[1], 1, 0.09);
        polarcons_code_destroy(code);
    }
}

/* 48 replicas are good to 3 %, so 12 % is four deviations. */
static void a_search_keeps_a_bler_of_1e_9(void) {
    polarcons_code *code = code_from_text("0000000000000001", 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0.5);
    const decoder_setup sc = setup_of(decoder_of(POLARCONS_SC, 1));
    call_state run = run_on(POLARCONS_ISA_BEST);
    rare_run samples = {0};
    const scenario scene = {code, code->coding.mask, &sc, channel, NULL, FOR_SEARCH};
    REQUIRE(rare_extend(&run, &scene, 48, NULL, &samples) == POLARCONS_OK);
    CHECK_NEAR(rare_mean(&samples) / repetition_bler(16, POLARCONS_AWGN, 0.5), 1, 0.12);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

/* Each decoder meets the other's failing frames. Rounding saves a few percent of them. */
static void the_surrogate_fails_on_nearly_the_same_frames(void) {
    polarcons_code *code = classical_code(shape_of(128, 64, 16, 0x1021), POLARCONS_5G, NULL);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 2);
    const decoder_setup list = setup_of(decoder_of(POLARCONS_SCL, 4));
    const scenario scenes[] = {{code, code->coding.mask, &list, channel, NULL, FOR_REPORT},
                               {code, code->coding.mask, &list, channel, NULL, FOR_SEARCH}};
    call_state run = run_on(POLARCONS_ISA_BEST);
    CHECK(scenario_surrogate(scenes).is_surrogate);
    for (uint32_t i = 0; i < 2; i++) {
        rare_run samples = {0};
        frame_bank bank;
        uint8_t wrong[2 * REPLICA_CHAINS];
        REQUIRE(bank_draw(&run, &scenes[i], 2, 1, &samples, &bank) == POLARCONS_OK);
        REQUIRE(bank_decode(&run, &scenes[1 - i], &bank, code->coding.mask, 1, wrong) ==
                POLARCONS_OK);
        const double share = bank_weight(&bank, wrong) / bank_weight(&bank, NULL);
        CHECK(share > 0.92 && share < 1);
        bank_free(&bank);
    }
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

/* The count is good to 3 %, and 96 replicas to 2 %. */
static void a_search_s_bank_keeps_the_counted_bler(void) {
    polarcons_code *code = classical_code(shape_of(64, 24, 11, 0x621), POLARCONS_5G, NULL);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0.5);
    const decoder_setup list = setup_of(decoder_of(POLARCONS_SCL, 4));
    const scenario scene = {code, code->coding.mask, &list, channel, NULL, FOR_SEARCH};
    call_state run = run_on(POLARCONS_ISA_BEST);
    rare_run samples = {0};
    frame_bank bank;
    REQUIRE(bank_draw(&run, &scene, 96, 1, &samples, &bank) == POLARCONS_OK);
    polarcons_options options = options_of(POLARCONS_COUNT, 2);
    options.errors = 1200;
    const double counted = bler_at(code, list.settings, POLARCONS_AWGN, 0.5, options).bler;
    CHECK(bank.count == 96 * REPLICA_CHAINS);
    CHECK_NEAR(bank_weight(&bank, NULL) / counted, 1, 0.12);
    bank_free(&bank);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(pruning_and_the_sent_path_change_no_verdict);
    RUN(an_early_end_misses_no_late_error);
    RUN(the_law_of_values_is_exact_in_the_tails);
    RUN(values_are_drawn_by_their_law);
    RUN(bytes_count_alike_on_all_lanes_and_in_parts);
    RUN(bytes_miss_no_late_error);
    RUN(bytes_give_the_bler_of_rounded_noise);
    RUN(a_search_keeps_a_bler_of_1e_9);
    RUN(the_surrogate_fails_on_nearly_the_same_frames);
    RUN(a_search_s_bank_keeps_the_counted_bler);
    return TESTS_END();
}
