/* The steps along a BLER curve that a construction takes, on repetition codes with closed forms. */
#include "closed_forms.h"
#include "construct/construction.h"
#include "fixtures.h"

static const double TARGET = 1e-7;

static polarcons_code *repetition(uint32_t length) {
    polarcons_shape shape = shape_of(length, 1, 0, 0);
    shape.rate_match = length == 32 ? POLARCONS_MATCH_NONE : POLARCONS_MATCH_PUNCTURE;
    return classical_code(shape, POLARCONS_PW, NULL);
}

static double true_point(uint32_t length) {
    double low = -10;
    double high = 10;
    while (high - low > 1e-6) {
        const double middle = (low + high) / 2;
        *(repetition_bler(length, POLARCONS_AWGN, middle) > TARGET ? &low : &high) = middle;
    }
    return low;
}

/* The slope is a fifth too flat, as one that was measured on another code may be. */
static void begin_at(construction *job, double point, uint64_t seed) {
    polarcons_options options = options_of(POLARCONS_AUTO, seed);
    options.target_bler = TARGET;
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    *job = (construction){.moved = channel_of(POLARCONS_AWGN, point),
                          .at = {.quality = point, .slope = 2.6}};
    job->channel = job->moved;
    REQUIRE(call_begin(&job->run, &options, PURPOSE_CONSTRUCT) == POLARCONS_OK);
    REQUIRE(decoder_import(&sc, &job->decoder, NULL) == POLARCONS_OK);
}

/* 0.06 dB is a fifth of the BLER, and four standard deviations. */
static void a_warm_start_may_be_off(void) {
    polarcons_code *code = repetition(32);
    const double truth = true_point(32);
    const double offsets[] = {0, 0.04, -0.1, 0.2, -0.3, 1};
    size_t covered = 0;
    for (size_t i = 0; i < COUNT_OF(offsets); i++) {
        construction job;
        begin_at(&job, truth + offsets[i], i + 1);
        polarcons_report report = {0};
        polarcons_bler estimate;
        REQUIRE(score_code(&job, code, &report, &estimate) == POLARCONS_OK);
        CHECK_NEAR(report.point, truth, 0.06);
        const double bler = repetition_bler(32, POLARCONS_AWGN, report.point);
        covered += report.point_low < truth && truth < report.point_high && estimate.low < bler &&
                   bler < estimate.high;
        polarcons_channel_destroy(job.moved);
    }
    CHECK(covered >= COUNT_OF(offsets) - 1);
    polarcons_code_destroy(code);
}

static uint64_t decodes_from(const polarcons_code *code, double point) {
    construction job;
    begin_at(&job, point, 1);
    job.run.options.precision = 0.06;
    polarcons_report report = {0};
    REQUIRE(score_code(&job, code, &report, NULL) == POLARCONS_OK);
    polarcons_channel_destroy(job.moved);
    return job.run.used.decodes;
}

/* A fine estimate that was finished at the wrong point, and then dropped, would double the work. */
static void a_start_out_of_reach_is_left_early(void) {
    polarcons_code *code = repetition(32);
    const double usual = (double)decodes_from(code, true_point(32));
    CHECK((double)decodes_from(code, true_point(32) + 0.5) < 1.6 * usual);
    CHECK((double)decodes_from(code, true_point(32) - 1) < 1.6 * usual);
    polarcons_code_destroy(code);
}

/* Rivals of 30, 28 and 20 symbols lie 0.9, 1.8 and 5.3 above in ln BLER. A gain is good to 0.025
 * dB, so 0.08 is three deviations. */
static void gains_match_closed_forms(void) {
    const uint32_t lengths[] = {30, 28, 20};
    const polarcons_bler own = {.bler = TARGET, .high = TARGET};
    uint32_t covered = 0;
    for (uint32_t i = 0; i < 12; i++) {
        construction job;
        begin_at(&job, true_point(32), i + 1);
        polarcons_code *code = repetition(lengths[i % 3]);
        comparison found;
        REQUIRE(rival_score(&job, code, true, &own, &found) == POLARCONS_OK);
        const double truth = 10 * log10(32.0 / lengths[i % 3]);
        CHECK_NEAR(found.gain_db, truth, 0.08);
        CHECK(found.beaten && !found.better && found.gain_margin_db < 0.12);
        covered += fabs(found.gain_db - truth) < found.gain_margin_db;
        polarcons_code_destroy(code);
        polarcons_channel_destroy(job.moved);
    }
    CHECK(covered >= 10);
}

int main(void) {
    RUN(a_warm_start_may_be_off);
    RUN(a_start_out_of_reach_is_left_early);
    RUN(gains_match_closed_forms);
    return TESTS_END();
}
