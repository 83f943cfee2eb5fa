/* The caller's own decoder: what it is sent, and what becomes of its faults. */
#include "callbacks.h"
#include "store.h"

#include <stdatomic.h>

static polarcons_bler count(const polarcons_code *code, polarcons_decoder decoder, double esn0,
                            uint64_t errors) {
    polarcons_options options = options_of(POLARCONS_COUNT, 3);
    options.errors = errors;
    options.count_bit_errors = true;
    return bler_at(code, decoder, POLARCONS_AWGN, esn0, options);
}

/* The noise is the same, and without ties the message changes no verdict. */
static void a_hidden_list_counts_as_the_list_does(void) {
    polarcons_decoder list = decoder_of(POLARCONS_SCL, 2);
    uint64_t seed = 1;
    for (uint32_t i = 0; i <= CODE_KINDS; i++) {
        polarcons_shape shape = shape_of(i % 2 ? 27 : 32, 10, 3, 0x3);
        shape.rate_match = i % 2 ? POLARCONS_MATCH_SHORTEN : POLARCONS_MATCH_NONE;
        polarcons_code *code =
            i < CODE_KINDS
                ? code_of_kind(classical_code(shape, POLARCONS_PW, NULL), (code_kind)i, &seed)
                : chain_of(POLARCONS_CHAIN_DCI, 20, 150);
        const polarcons_bler want = count(code, list, -3, 200);
        const polarcons_bler got = count(code, external(hidden, &list), -3, 200);
        CHECK(got.frames == want.frames && got.bit_errors == want.bit_errors);
        CHECK(got.undetected_errors == want.undetected_errors);
        polarcons_code_destroy(code);
    }
}

/* Both counts are good to 4 %; one segment alone would fail half as often. */
static void two_segments_come_as_one_frame(void) {
    polarcons_code *code = chain_of(POLARCONS_CHAIN_UCI, 361, 1089);
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    const polarcons_bler want = count(code, sc, -2.5, 600);
    const polarcons_bler got = count(code, external(hidden, &sc), -2.5, 600);
    CHECK(want.bler < 0.3);
    CHECK_NEAR(got.bler / want.bler, 1, 0.18);
    CHECK_NEAR(got.ber / want.ber, 1, 0.25);
    polarcons_code_destroy(code);
}

static atomic_uint ones, signed_zeros, erasures;

static bool watch_erasures(void *context, const polarcons_batch *batch) {
    for (size_t j = 0; j < (size_t)batch->frames * batch->code->shape.length; j++) {
        ones += batch->llrs[j] < 0;
        erasures += batch->llrs[j] == 0;
        signed_zeros += batch->llrs[j] == 0 && signbit(batch->llrs[j]);
    }
    return hidden(context, batch);
}

static void an_erasure_does_not_betray_its_bit(void) {
    polarcons_code *code = code_from_text("00010111", 0, 0);
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    bler_at(code, external(watch_erasures, &sc), POLARCONS_BEC, 0.2,
            options_of(POLARCONS_COUNT, 1));
    CHECK(signed_zeros == 0);
    CHECK_NEAR((double)ones / erasures, 2, 0.2);
    polarcons_code_destroy(code);
}

typedef enum { REFUSES, WRITES_DIGITS, WRITES_NOTHING, HAS_MEMORY, DEPENDS_ON_THREAD } fault_kind;

static bool faulty(void *context, const polarcons_batch *batch) {
    static atomic_uint calls;
    const fault_kind fault = *(const fault_kind *)context;
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    if (fault == REFUSES || fault == WRITES_NOTHING || !hidden(&sc, batch)) {
        return fault == WRITES_NOTHING;
    }
    const uint32_t change = fault == HAS_MEMORY ? calls++ / 4 % 2 : batch->thread > 0;
    for (size_t i = 0; i < batch->frames; i++) {
        batch->messages[i * batch->code->shape.message_bits] ^=
            fault == WRITES_DIGITS ? '0' : change;
    }
    return true;
}

static void a_faulty_decoder_ends_the_call(void) {
    polarcons_code *code = code_from_text("00010111", 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    for (fault_kind fault = REFUSES; fault <= DEPENDS_ON_THREAD; fault++) {
        const polarcons_decoder decoder = external(faulty, &fault);
        polarcons_options options = options_of(POLARCONS_COUNT, 1);
        options.errors = UINT64_MAX;
        options.threads = fault == DEPENDS_ON_THREAD ? 2 : 1;
        polarcons_bler result = {.size = sizeof result};
        CHECK(polarcons_bler_estimate(code, &decoder, channel, &options, &result) ==
              (fault < HAS_MEMORY ? POLARCONS_DECODER_FAILED : POLARCONS_DECODER_VARIES));
        const float llrs[8] = {0};
        uint8_t message[4];
        CHECK(polarcons_frames_decode(code, &decoder, NULL, 1, llrs, message) ==
              (fault < HAS_MEMORY ? POLARCONS_DECODER_FAILED : POLARCONS_OK));
    }
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

static bool tiring(void *context, const polarcons_batch *batch) {
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    return (*(int *)context)-- > 0 && hidden(&sc, batch);
}

/* The last batch of a count is decoded again, up to the last error wanted. */
static void so_does_one_that_fails_at_any_batch(void) {
    polarcons_code *code = code_from_text("00010111", 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    polarcons_options options = options_of(POLARCONS_COUNT, 1);
    options.errors = 3;
    options.threads = 1;
    options.count_bit_errors = true;
    polarcons_status status = POLARCONS_DECODER_FAILED;
    for (int batches = 0; status == POLARCONS_DECODER_FAILED; batches++) {
        int left = batches;
        const polarcons_decoder decoder = external(tiring, &left);
        polarcons_bler result = {.size = sizeof result};
        status = polarcons_bler_estimate(code, &decoder, channel, &options, &result);
        CHECK(left < 0 ? status == POLARCONS_DECODER_FAILED : result.errors == 3);
    }
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

static void what_needs_a_margin_is_refused(void) {
    polarcons_code *code = code_from_text("00010111", 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    polarcons_decoder decoder = external(hidden, &sc);
    polarcons_bler result = {.size = sizeof result};
    polarcons_options options = options_of(POLARCONS_RARE, 1);
    double profile[8];
    polarcons_code *built = NULL;
    CHECK(polarcons_bler_estimate(code, &decoder, channel, &options, &result) ==
          POLARCONS_NEEDS_MARGIN);
    CHECK(polarcons_profile_estimate(code, &decoder, channel, NULL, profile, NULL) ==
          POLARCONS_NEEDS_MARGIN);
    options.method = POLARCONS_GREEDY;
    CHECK(polarcons_code_construct(&code->shape, &decoder, channel, &options, &built, NULL, NULL) ==
          POLARCONS_NEEDS_MARGIN);
    decoder.decode = NULL;
    CHECK(polarcons_bler_estimate(code, &decoder, channel, NULL, &result) == POLARCONS_BAD_DECODER);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

/* Into a hash of the code and its figures. */
static polarcons_status design(polarcons_options options, double *digest) {
    polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    const polarcons_decoder decoder = external(hidden, &sc);
    const polarcons_shape shape = shape_of(16, 7, 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    polarcons_code *code = NULL;
    polarcons_report report = {.size = sizeof report};
    options.effort = POLARCONS_QUICK;
    options.target_bler = 1e-3;
    const polarcons_status status =
        polarcons_code_construct(&shape, &decoder, channel, &options, &code, &report, NULL);
    *digest = status == POLARCONS_OK
                  ? report.point + (double)(report.decodes + code_hash(code) % 1000)
                  : 0;
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
    return status;
}

static void threads_isas_and_interruptions_change_nothing(void) {
    static store s;
    polarcons_options options = options_of(POLARCONS_AUTO, 2);
    double want = 0;
    double got = 0;
    options.threads = 3;
    options.isa = POLARCONS_ISA_SCALAR;
    REQUIRE(design(options, &want) == POLARCONS_OK);
    options.threads = 1;
    options.isa = POLARCONS_ISA_BEST;
    options.progress = count_calls;
    options.progress_context = &s;
    polarcons_status status = POLARCONS_CANCELLED;
    for (s.cancel_at = 1; status == POLARCONS_CANCELLED; s.cancel_at += 40) {
        s.calls = 0;
        REQUIRE(polarcons_checkpoint_create(s.bytes, s.size, keep, &s, &options.checkpoint) ==
                POLARCONS_OK);
        status = design(options, &got);
        polarcons_checkpoint_destroy(options.checkpoint);
    }
    CHECK(status == POLARCONS_OK && got == want && s.cancel_at > 100);
}

int main(void) {
    RUN(a_hidden_list_counts_as_the_list_does);
    RUN(two_segments_come_as_one_frame);
    RUN(an_erasure_does_not_betray_its_bit);
    RUN(a_faulty_decoder_ends_the_call);
    RUN(so_does_one_that_fails_at_any_batch);
    RUN(what_needs_a_margin_is_refused);
    RUN(threads_isas_and_interruptions_change_nothing);
    return TESTS_END();
}
