/* What every long call promises: the same results on any threads and ISA, cancelling, resuming,
 * and structs of other sizes. */
#include "fixtures.h"

#include <stddef.h>

typedef struct {
    unsigned char bytes[1 << 18];
    size_t size;
    uint32_t calls, cancel_at;
} store;

static bool keep(void *context, const void *bytes, size_t size) {
    store *s = context;
    REQUIRE(size <= sizeof s->bytes);
    memcpy(s->bytes, bytes, size);
    s->size = size;
    return true;
}

static bool count_calls(void *context, const char *stage, double done) {
    store *s = context;
    CHECK(stage[0] != '\0' && done >= 0 && done <= 1);
    return ++s->calls != s->cancel_at;
}

typedef struct {
    double figures[6];
    uint8_t mask[32];
} digest;

/* A construction and then a profile, which between them run every loop that can resume. */
static polarcons_status work(polarcons_options options, digest *out) {
    polarcons_shape shape = shape_of(24, 10, 0, 0);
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
        *out = (digest){{report.point, (double)report.decodes, bler.bler, bler.high,
                         report.point_low, profile[31] + profile[23]},
                        {0}};
        memcpy(out->mask, code->mask, code->n);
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

/* A program built against a shorter struct must find nothing read or written beyond it. */
static void structs_of_an_older_size_work(void) {
    polarcons_code *code = code_from_text("00010111", 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_BSC, 0.1);
    polarcons_options options;
    memset(&options, 0xFF, sizeof options);
    polarcons_options_defaults(&options, offsetof(polarcons_options, progress));
    polarcons_bler result = {.size = offsetof(polarcons_bler, low), .low = -1};
    CHECK(polarcons_bler_estimate(code, NULL, channel, &options, &result) == POLARCONS_OK);
    CHECK_NEAR(result.bler, 0.1497, 0.04); /* three standard deviations of 114 errors */
    CHECK(result.low == -1 && options.errors == UINT64_MAX);
    result.size = 0;
    CHECK(polarcons_bler_estimate(code, NULL, channel, NULL, &result) == POLARCONS_BAD_ARGUMENT);
    polarcons_channel_destroy(channel);
    polarcons_code_destroy(code);
}

int main(void) {
    RUN(threads_and_isas_change_nothing);
    RUN(a_cancelled_run_resumes_to_the_same_result);
    RUN(structs_of_an_older_size_work);
    return TESTS_END();
}
