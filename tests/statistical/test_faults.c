/* A caller's decoder with a bug that no noise leads to. Sampling cannot follow such a bug, so the
 * figures must come from plain frames. */
#include "callbacks.h"
#include "store.h"
#include "support/hash.h"

/* Spoils one frame in so many, by a hash of its LLRs or of its message. */
typedef struct {
    uint64_t one_in;
    bool by_message;
} fault;

static bool faulty(void *context, const polarcons_batch *batch) {
    const fault *bug = context;
    const polarcons_shape *shape = polarcons_code_shape(batch->code);
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    const bool decoded = hidden(&sc, batch);
    for (size_t i = 0; bug->one_in > 0 && i < batch->frames; i++) {
        uint8_t *message = batch->messages + i * shape->message_bits;
        const uint64_t hash =
            bug->by_message
                ? hash_bytes(HASH_START, message, shape->message_bits)
                : hash_bytes(HASH_START, batch->llrs + i * shape->length, 2 * sizeof(float));
        message[0] ^= hash_scramble(hash) % bug->one_in == 0;
    }
    return decoded;
}

static polarcons_code *short_code(void) {
    return code_from_text("0000001100111111", 0, 0);
}

/* Without the bug the BLER is under 1e-8. A count of 115 errors is good to 10 %. */
static void a_rare_fault_is_counted(void) {
    polarcons_code *codes[] = {short_code(),
                               classical_code(shape_of(32, 24, 0, 0), POLARCONS_5G, NULL)};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        fault bug = {50000, i == 1};
        const polarcons_bler got =
            bler_at(codes[i], external(faulty, &bug), POLARCONS_AWGN, 7 + 3.0 * (double)i,
                    options_of(i == 0 ? POLARCONS_TEMPER : POLARCONS_AUTO, 1));
        CHECK(got.estimator == POLARCONS_COUNT && got.stop == POLARCONS_REACHED);
        CHECK_NEAR(got.bler / 2e-5, 1, 0.25);
        CHECK(got.counted_high == got.high);
        polarcons_code_destroy(codes[i]);
    }
}

static void a_sound_decoder_keeps_its_sampled_figure(void) {
    polarcons_code *code = short_code();
    fault none = {0, false};
    const polarcons_bler got =
        bler_at(code, external(faulty, &none), POLARCONS_AWGN, 7, options_of(POLARCONS_AUTO, 1));
    CHECK(got.estimator == POLARCONS_TEMPER && got.high < 1e-8);
    CHECK(got.counted_high <= 3.7e-6 && got.counted_high > 3 / (double)got.frames);
    polarcons_code_destroy(code);
}

static polarcons_status threshold_under(fault bug, double target, polarcons_threshold *found) {
    polarcons_code *code = short_code();
    const polarcons_decoder decoder = external(faulty, &bug);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.target_bler = target;
    options.effort = POLARCONS_QUICK;
    *found = (polarcons_threshold){.size = sizeof *found};
    const polarcons_status status =
        polarcons_threshold_find(code, &decoder, POLARCONS_AWGN, &options, found);
    polarcons_code_destroy(code);
    return status;
}

static void a_target_under_the_floor_is_not_reached(void) {
    polarcons_threshold found;
    CHECK(threshold_under((fault){1000, false}, 1e-5, &found) == POLARCONS_UNREACHABLE);
    CHECK(threshold_under((fault){50000, false}, 1e-7, &found) == POLARCONS_UNREACHABLE);

    fault bug = {1000, false};
    const polarcons_shape shape = shape_of(16, 8, 0, 0);
    const polarcons_decoder decoder = external(faulty, &bug);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.target_bler = 1e-5;
    options.effort = POLARCONS_QUICK;
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    polarcons_code *code = NULL;
    CHECK(polarcons_code_construct(&shape, &decoder, channel, &options, &code, NULL, NULL) ==
          POLARCONS_UNREACHABLE);
    polarcons_channel_destroy(channel);
}

/* Over a floor of 1e-4, the target 2e-4 lies where a sound decoder has 1e-4. A bias of 30 % in the
 * BLER would move that by 0.2 dB. */
static void a_target_above_the_floor_allows_for_it(void) {
    polarcons_threshold sound;
    polarcons_threshold spoilt;
    REQUIRE(threshold_under((fault){0, false}, 1e-4, &sound) == POLARCONS_OK);
    REQUIRE(threshold_under((fault){10000, false}, 2e-4, &spoilt) == POLARCONS_OK);
    CHECK_NEAR(spoilt.point, sound.point, 0.15);
    CHECK(spoilt.low < sound.high && spoilt.high > sound.low);
}

static void a_construction_counts_its_rivals_too(void) {
    fault bug = {20000, false};
    const polarcons_shape shape = shape_of(16, 8, 0, 0);
    const polarcons_decoder decoder = external(faulty, &bug);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.effort = POLARCONS_QUICK;
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 7);
    polarcons_code *code = NULL;
    polarcons_report report = {.size = sizeof report};
    polarcons_bler score = {.size = sizeof score};
    REQUIRE(polarcons_code_construct(&shape, &decoder, channel, &options, &code, &report, &score) ==
            POLARCONS_OK);
    CHECK_NEAR(score.bler / 5e-5, 1, 0.28);
    CHECK_NEAR(report.nr_bler / 5e-5, 1, 0.28);
    CHECK(!report.loses_to_nr && !report.loses_to_classical);
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
}

static void a_checkpoint_knows_its_decoder(void) {
    static store log;
    polarcons_code *code = short_code();
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    const uint64_t one_in[] = {0, 0, 50};
    for (size_t i = 0; i < COUNT_OF(one_in); i++) {
        fault bug = {one_in[i], false};
        const polarcons_decoder decoder = external(faulty, &bug);
        polarcons_options options = options_of(POLARCONS_COUNT, 1);
        polarcons_bler got = {.size = sizeof got};
        REQUIRE(polarcons_checkpoint_create(log.bytes, log.size, keep, &log, &options.checkpoint) ==
                POLARCONS_OK);
        CHECK(polarcons_bler_estimate(code, &decoder, channel, &options, &got) ==
              (one_in[i] > 0 ? POLARCONS_DECODER_CHANGED : POLARCONS_OK));
        polarcons_checkpoint_destroy(options.checkpoint);
    }
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(a_rare_fault_is_counted);
    RUN(a_sound_decoder_keeps_its_sampled_figure);
    RUN(a_target_under_the_floor_is_not_reached);
    RUN(a_target_above_the_floor_allows_for_it);
    RUN(a_construction_counts_its_rivals_too);
    RUN(a_checkpoint_knows_its_decoder);
    return TESTS_END();
}
