/* Measures a finished sequence's gain over its rival. The range of sizes is cut into strata, and
 * one random size stands for each stratum. The differences between neighbouring strata bound the
 * variance of the mean gain. */
#include "construct/sequence/nesting.h"

#include "construct/construction.h"
#include "support/statistics.h"

#include <math.h>

enum { LEAST_STRATA = 8, NOMINEES = 2 };
/* Slightly finer than COARSE_PRECISION. The curvature of the BLER curve biases a coarse threshold
 * search, and that bias would not average out over the strata. */
static const double STRATUM_PRECISION = 0.45;

typedef struct {
    uint32_t size;
    double db, half_width;
} gain;

/* Plain data for the checkpoint. */
typedef struct {
    uint32_t done;     /* strata, and then nominees */
    uint32_t measured; /* strata in which both codes reach the target */
    /* The number of sizes in those strata, and the sum of gains weighted by size count. */
    double sizes, sum;
    double half_width_squares, difference_squares;
    gain last, lowest, worst;
} tally;

static uint32_t size_count(const nested_length *family) {
    return family->most - family->least + 1;
}

static uint32_t strata_count(const construction *job, const nested_length *family) {
    const double paths = decoder_cost(&job->decoder);
    const double affordable = 20 * budget_effort(job) * 8 * 256 / (paths * family->shape.length);
    return MIN(size_count(family), MAX(LEAST_STRATA, (uint32_t)affordable));
}

double appraisal_cost(const construction *job, const nested_length *family) {
    const double rungs = 1 - log(job->run.options.target_bler) / 1.6;
    return 2 * (20.0 * strata_count(job, family) + 50 * NOMINEES) * REPLICA_CHAINS * CHAIN_STEPS *
           rungs;
}

static polarcons_status find_point(construction *job, const nested_length *family, const nest *sets,
                                   uint32_t size, double precision, crossing *at) {
    const threshold_goal goal = construction_goal(job, precision);
    polarcons_code *code = NULL;
    TRY(nest_code(family, sets, size, &code));
    const polarcons_status status = construction_threshold(job, code, FOR_REPORT, goal, at);
    polarcons_code_destroy(code);
    return status;
}

static bool sets_differ(const nested_length *family, uint32_t size) {
    bool differ = false;
    for (uint32_t bit = 0; bit < family->shape.length; bit++) {
        differ |= nest_has(&family->sets, size, bit) != nest_has(&family->rival, size, bit);
    }
    return differ;
}

static polarcons_status measure_gain(construction *job, const nested_length *family,
                                     double precision, gain *found) {
    crossing at[2] = {{.quality = family->qualities[found->size],
                       .slope = 0.35 * (2 - log(job->run.options.target_bler))}};
    TRY(find_point(job, family, &family->sets, found->size, precision, &at[0]));
    at[1] = at[0];
    TRY(find_point(job, family, &family->rival, found->size, precision, &at[1]));
    double db[3];
    TRY(score_quality_in_db(job, at[0].quality, &db[0]));
    TRY(score_quality_in_db(job, at[1].quality, &db[1]));
    TRY(score_quality_in_db(job, at[1].quality + hypot(at[0].half_width, at[1].half_width),
                            &db[2]));
    found->db = db[1] - db[0];
    found->half_width = db[2] - db[1];
    return POLARCONS_OK;
}

/* Measures the gain at one size. Sets found->size to 0 if either code cannot reach the target. */
static polarcons_status find_gain(construction *job, const nested_length *family, uint32_t size,
                                  double precision, gain *found) {
    *found = (gain){.size = size};
    const polarcons_status status = size > 0 && sets_differ(family, size)
                                        ? measure_gain(job, family, precision, found)
                                        : POLARCONS_OK;
    found->size = status == POLARCONS_OK ? size : 0;
    return status == POLARCONS_UNREACHABLE ? POLARCONS_OK : status;
}

static void keep_lower(gain *kept, gain other) {
    if (other.size > 0 && (kept->size == 0 || other.db < kept->db)) {
        *kept = other;
    }
}

static polarcons_status add_stratum(construction *job, const nested_length *family, tally *so_far) {
    const uint32_t strata = strata_count(job, family);
    const uint32_t first = size_count(family) * so_far->done / strata;
    const uint32_t sizes = size_count(family) * (so_far->done + 1) / strata - first;
    const uint32_t size = family->least + first + (uint32_t)(call_stream(&job->run) % sizes);
    gain found;
    TRY(find_gain(job, family, size, STRATUM_PRECISION, &found));
    if (found.size > 0) {
        so_far->difference_squares +=
            so_far->measured++ > 0 ? pow(found.db - so_far->last.db, 2) : 0;
        so_far->half_width_squares += found.half_width * found.half_width;
        so_far->sizes += sizes;
        so_far->sum += sizes * found.db;
        so_far->last = found;
    }
    if (sets_differ(family, size)) {
        keep_lower(&so_far->lowest, found);
    }
    return POLARCONS_OK;
}

/* Measures again a size that may be the worst. The least of many noisy gains is biased low, so the
 * first measurement only nominates the size. */
static polarcons_status add_nominee(construction *job, const nested_length *family, uint32_t index,
                                    tally *so_far) {
    const uint32_t sizes[NOMINEES] = {
        so_far->lowest.size,
        family->weakest_size != so_far->lowest.size ? family->weakest_size : 0};
    const double precision = fmin(threshold_precision(&job->run.options), STRATUM_PRECISION);
    gain found;
    TRY(find_gain(job, family, sizes[index], precision, &found));
    keep_lower(&so_far->worst, found);
    return POLARCONS_OK;
}

/* The half-width of the mean gain. It covers the errors of the measurements, and the error of
 * measuring only a sample of the sizes. */
static double mean_half_width(const tally *all) {
    const double count = all->measured;
    const double of_errors = all->half_width_squares / (count * count);
    if (all->measured < 2) {
        return sqrt(of_errors);
    }
    /* Neighbouring differences share a term, which leaves two thirds of the degrees of freedom. */
    const double of_both = pow(student_quantile(2 * all->measured / 3), 2) *
                           all->difference_squares / (2 * (count - 1) * count);
    return sqrt(of_errors + (1 - count / all->sizes) * fmax(0, of_both - of_errors));
}

polarcons_status appraisal_run(construction *job, const nested_length *family,
                               polarcons_sequence_report *report) {
    const uint32_t strata = strata_count(job, family);
    const uint32_t crc_bits = family->shape.crc_bits;
    tally all = {0};
    /* At a size where our set equals the rival's, the gain is exactly 0. */
    for (uint32_t size = family->least; size <= family->most && all.worst.size == 0; size++) {
        all.worst.size = sets_differ(family, size) ? 0 : size;
    }
    loop_entry record;
    TRY(call_resume(&job->run, &all, sizeof all, &record));
    while (all.done < strata + NOMINEES) {
        TRY(all.done < strata ? add_stratum(job, family, &all)
                              : add_nominee(job, family, all.done - strata, &all));
        all.done++;
        TRY(call_store(&job->run, &record));
    }
    const bool has_worst = all.worst.size > 0;
    *report = (polarcons_sequence_report){
        .size = sizeof *report,
        .length = family->shape.length,
        .least_message_bits = family->least - crc_bits,
        .most_message_bits = family->most - crc_bits,
        .formula_bits = family->formula_bits,
        .rival = family->rival_method,
        .worst_message_bits = has_worst ? all.worst.size - crc_bits : 0,
        .worst_gain_db = has_worst ? all.worst.db : NAN,
        .worst_margin_db = has_worst ? all.worst.half_width : NAN,
        .mean_gain_db = all.measured > 0 ? all.sum / all.sizes : NAN,
        .mean_margin_db = all.measured > 0 ? mean_half_width(&all) : NAN};
    return POLARCONS_OK;
}
