/* What every long call promises: the same results on any threads and ISA, cancelling, resuming,
 * and a reason for each refusal. */
#include "fixtures.h"
#include "store.h"

typedef struct {
    double figures[6];
    uint8_t mask[32];
} digest;

/* A construction and then a profile, which between them run every loop that can resume. */
static polarcons_status work(polarcons_options options, digest *out) {
    polarcons_shape shape =
        options.method == POLARCONS_REFINED ? shape_of(24, 10, 0, 0) : shape_of(12, 5, 0, 0);
    shape.rate_match = POLARCONS_MATCH_AUTO;
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 2);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 4);
    polarcons_code *code = NULL;
    polarcons_report report = {.size = sizeof report};
    polarcons_bler bler = {.size = sizeof bler};
    double profile[32] = {0};
    options.search_crc = options.method == POLARCONS_REFINED;
    options.effort = POLARCONS_QUICK;
    options.target_bler = 1e-2;
    options.precision = 0.4;
    polarcons_status status =
        polarcons_code_construct(&shape, &list, channel, &options, &code, &report, &bler);
    if (status == POLARCONS_OK) {
        status = polarcons_profile_estimate(code, &list, channel, &options, profile, NULL);
        *out =
            (digest){{report.point, (double)report.decodes, bler.bler, bler.high, report.point_low,
                      profile[code->coding.n - 1] + profile[code->coding.n * 3 / 4 - 1]},
                     {0}};
        memcpy(out->mask, code->coding.mask, code->coding.n);
    }
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
    return status;
}

static bool same_digest(const digest *a, const digest *b) {
    bool same = memcmp(a->mask, b->mask, sizeof a->mask) == 0;
    for (size_t i = 0; i < COUNT_OF(a->figures); i++) {
        same &= a->figures[i] == b->figures[i];
    }
    return same;
}

static void threads_and_isas_change_nothing(void) {
    for (polarcons_method method = POLARCONS_REFINED; method <= POLARCONS_GREEDY_LITERAL;
         method++) {
        polarcons_options options = options_of(POLARCONS_AUTO, 5);
        options.method = method;
        digest want;
        digest got;
        REQUIRE(work(options, &want) == POLARCONS_OK);
        for (options.isa = POLARCONS_ISA_SCALAR; options.isa <= POLARCONS_ISA_NEON; options.isa++) {
            options.threads = 7 - 2 * MIN(options.isa, 3);
            const polarcons_status status = work(options, &got);
            CHECK(polarcons_isa_available(options.isa)
                      ? status == POLARCONS_OK && same_digest(&want, &got)
                      : status == POLARCONS_NO_ISA);
        }
    }
}

/* Cancelled again and again, a little later each time, it must end as the unbroken run does. */
static void a_cancelled_run_resumes_to_the_same_result(void) {
    static store s;
    for (polarcons_method method = POLARCONS_REFINED; method <= POLARCONS_GREEDY_LITERAL;
         method++) {
        polarcons_options options = options_of(POLARCONS_AUTO, 5);
        options.method = method;
        options.threads = 1;
        options.progress = count_calls;
        options.progress_context = &s;
        digest want;
        digest got;
        s.size = s.calls = s.cancel_at = 0;
        REQUIRE(work(options, &want) == POLARCONS_OK);
        const uint32_t unbroken = s.calls;
        polarcons_status status = POLARCONS_CANCELLED;
        for (s.cancel_at = 1; status == POLARCONS_CANCELLED; s.cancel_at += 3) {
            s.calls = 0;
            REQUIRE(polarcons_checkpoint_create(s.bytes, s.size, keep, &s, &options.checkpoint) ==
                    POLARCONS_OK);
            status = work(options, &got);
            polarcons_checkpoint_destroy(options.checkpoint);
        }
        CHECK(status == POLARCONS_OK && same_digest(&want, &got));
        CHECK(s.cancel_at > 10 && s.cancel_at < unbroken / 2); /* it did skip work */
    }
    polarcons_checkpoint *damaged = NULL;
    CHECK(polarcons_checkpoint_create(s.bytes, s.size - 1, keep, &s, &damaged) ==
          POLARCONS_BAD_CHECKPOINT);
    s.bytes[s.size / 2] ^= 1;
    CHECK(polarcons_checkpoint_create(s.bytes, s.size, keep, &s, &damaged) ==
          POLARCONS_BAD_CHECKPOINT);
}

typedef struct {
    polarcons_code *code;
    polarcons_decoder decoder;
    double esn0;
    polarcons_options options;
} call;

/* Runs the call on what the store holds, and leaves the store as it was unless `keeps`. */
static polarcons_bler resumed(call c, store *s, bool keeps, bool trusted) {
    static store unused;
    c.options.threads = 1; /* so that any work calls back */
    c.options.progress = count_calls;
    c.options.progress_context = s;
    s->calls = s->cancel_at = 0;
    REQUIRE(polarcons_checkpoint_create(s->bytes, s->size, keep, keeps ? s : &unused,
                                        &c.options.checkpoint) == POLARCONS_OK);
    if (trusted) {
        checkpoint_trust(c.options.checkpoint);
    }
    const polarcons_bler result = bler_at(c.code, c.decoder, POLARCONS_AWGN, c.esn0, c.options);
    polarcons_checkpoint_destroy(c.options.checkpoint);
    return result;
}

static bool gives_its_own_result(call c, store *s, bool trusted) {
    return resumed(c, s, false, trusted).bler ==
           bler_at(c.code, c.decoder, POLARCONS_AWGN, c.esn0, c.options).bler;
}

static void a_checkpoint_serves_only_its_own_call(void) {
    static store s;
    polarcons_code *code = code_from_text("00010111", 0, 0);
    polarcons_code *other = code_from_text("00001111", 0, 0);
    polarcons_code *checked = code_from_text("00010111", 1, 1);
    const polarcons_estimator estimators[] = {POLARCONS_COUNT, POLARCONS_RARE};
    for (size_t e = 0; e < COUNT_OF(estimators); e++) {
        const call saved = {code, decoder_of(POLARCONS_SC, 1), -3, options_of(estimators[e], 1)};
        s.size = 0;
        resumed(saved, &s, true, false);
        CHECK(gives_its_own_result(saved, &s, false) && s.calls == 0);
        call others[] = {saved, saved, saved, saved, saved, saved};
        others[0].esn0 = 1;
        others[1].code = other;
        others[2].code = checked;
        others[3].decoder = decoder_of(POLARCONS_SCL, 4);
        others[4].decoder.arithmetic = POLARCONS_EXACT;
        others[5].options.errors = 10;
        for (size_t i = 0; i < COUNT_OF(others); i++) {
            CHECK(gives_its_own_result(others[i], &s, true) && s.calls > 0);
        }
    }
    polarcons_code_destroy(code);
    polarcons_code_destroy(other);
    polarcons_code_destroy(checked);
}

/* Version 0.1 wrote the sample, in this very call. */
static void a_released_checkpoint_opens_and_keeps_its_count_if_trusted(void) {
    static store s;
    FILE *file = fopen("tests/samples/checkpoint-1-library.bin", "rb");
    REQUIRE(file != NULL);
    s.size = fread(s.bytes, 1, sizeof s.bytes, file);
    fclose(file);
    call c = {code_from_text("00010111", 0, 0), decoder_of(POLARCONS_SC, 1), -3,
              options_of(POLARCONS_COUNT, 1)};
    CHECK(gives_its_own_result(c, &s, true) && s.calls == 0);
    CHECK(gives_its_own_result(c, &s, false) && s.calls > 0);
    c.esn0 = 1;
    CHECK(gives_its_own_result(c, &s, false));
    polarcons_code_destroy(c.code);
}

static void a_refused_job_has_its_reason(void) {
    polarcons_shape shape = shape_of(64, 20, 0, 0);
    const polarcons_decoder flips = decoder_of(POLARCONS_DSCF, 1);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    const polarcons_job job = {
        .task = POLARCONS_TO_CONSTRUCT, .shape = &shape, .decoder = &flips, .channel = channel};
    char reason[200];
    polarcons_code *code = NULL;
    CHECK(polarcons_job_check(&job, reason, sizeof reason) == POLARCONS_NEEDS_CRC);
    CHECK(strstr(reason, "--decoder dscf needs a CRC") == reason);
    CHECK(polarcons_code_construct(&shape, &flips, channel, NULL, &code, NULL, NULL) ==
          POLARCONS_NEEDS_CRC);
    CHECK(polarcons_job_check(&job, reason, 5) == POLARCONS_NEEDS_CRC && strlen(reason) == 4);
    shape = shape_of(64, 20, 6, 0x21);
    CHECK(polarcons_job_check(&job, NULL, 0) == POLARCONS_OK);
    polarcons_channel_destroy(channel);
}

static void a_code_is_rebuilt_from_its_shape_and_mask(void) {
    polarcons_shape shape = shape_of(64, 20, 0, 0);
    shape.pac_polynomial = 0133;
    shape.modulation = POLARCONS_16QAM;
    polarcons_code *codes[] = {classical_code(shape, POLARCONS_PW, 0),
                               chain_of(POLARCONS_CHAIN_UCI, 401, 1201)};
    for (size_t i = 0; i < 2; i++) {
        polarcons_code *again = NULL;
        REQUIRE(polarcons_code_create(polarcons_code_shape(codes[i]), polarcons_code_mask(codes[i]),
                                      &again) == POLARCONS_OK);
        uint8_t message[401], sent[2][1201] = {{0}};
        memset(message, 1, sizeof message);
        CHECK(polarcons_code_encode(codes[i], message, sent[0]) == POLARCONS_OK);
        CHECK(polarcons_code_encode(again, message, sent[1]) == POLARCONS_OK);
        CHECK(memcmp(sent[0], sent[1], sizeof *sent) == 0);
        CHECK(polarcons_code_shape(again)->modulation == (i ? POLARCONS_BPSK : POLARCONS_16QAM));
        polarcons_code_destroy(again);
        polarcons_code_destroy(codes[i]);
    }
}

int main(void) {
    RUN(threads_and_isas_change_nothing);
    RUN(a_cancelled_run_resumes_to_the_same_result);
    RUN(a_checkpoint_serves_only_its_own_call);
    RUN(a_released_checkpoint_opens_and_keeps_its_count_if_trusted);
    RUN(a_refused_job_has_its_reason);
    RUN(a_code_is_rebuilt_from_its_shape_and_mask);

    return TESTS_END();
}
