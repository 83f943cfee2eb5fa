#include "cli/output/sweep.h"

#include "cli/options/run_setup.h"
#include "cli/output/curves.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "cli/output/wording.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { LIGHT_SUM_POINTS = 60 };

row_stream sweep_rows(const arguments *args, const simulation *run) {
    return (row_stream){args, chosen_format(args, run->shard_count ? FORMAT_JSON : FORMAT_TABLE),
                        simulation_lay_out(run), simulation_row, run};
}

/* The BLER of each point, and then the BER. */
static plot_point *trace_rates(const simulation *run, double x_offset) {
    plot_point *points = allocate(2 * run->point_count, sizeof *points);
    for (size_t i = 0; i < run->point_count; i++) {
        const polarcons_bler *bler = &run->points[i].bler;
        const double x = channel_has_point(run->record.channel) ? run->points[i].point + x_offset
                                                                : equivalent_esn0(&run->record, 0);
        points[i] = curve_point(x, bler);
        points[run->point_count + i] =
            (plot_point){x, points[i].value > 0 ? bler->ber : 0, bler->ber_low, bler->ber_high};
    }
    return points;
}

static double sum_at(const run_record *record, const uint64_t *counts, uint32_t below,
                     double point) {
    polarcons_channel *channel = channel_at(record, point);
    double sum = 0;
    for (uint32_t weight = 0; weight < below; weight++) {
        sum += counts[weight]
                   ? (double)counts[weight] * polarcons_channel_pair_error(channel, weight)
                   : 0;
    }
    polarcons_channel_destroy(channel);
    return sum;
}

/* The sum of the pair errors of a code's light words, over the run's points. It bounds nothing: it
 * counts overlaps twice, and leaves out the heavier words and all that a list loses on the way. */
static size_t trace_light_sum(const simulation *run, const polarcons_code *code, double x_offset,
                              plot_point points[LIGHT_SUM_POINTS], phrase *name) {
    const run_record *record = &run->record;
    if (run->point_count < 2 || record->mask_length > POLARCONS_MAX_PARITY_LENGTH) {
        return 0;
    }
    polarcons_options options = record->options;
    options.effort = POLARCONS_QUICK;
    uint64_t *counts = allocate(record->shape.length + 1, sizeof *counts);
    polarcons_spectrum found = {.size = sizeof found};
    require(polarcons_code_spectrum(code, &options, record->shape.length, counts, &found));
    double from = INFINITY;
    double to = -INFINITY;
    for (size_t i = 0; i < run->point_count; i++) {
        from = fmin(from, run->points[i].point);
        to = fmax(to, run->points[i].point);
    }
    const bool by_ratio = !channel_has_esn0(record->channel) && from > 0;
    for (size_t i = 0; i < LIGHT_SUM_POINTS; i++) {
        const double share = (double)i / (LIGHT_SUM_POINTS - 1);
        const double point =
            fmin(to, by_ratio ? from * pow(to / from, share) : from + (to - from) * share);
        const double sum = sum_at(record, counts, found.exact_below, point);
        points[i] = (plot_point){point + x_offset, sum, sum, sum};
    }
    *name = phrase_of("union sum over weights below %" PRIu32 " (no bound)", found.exact_below);
    free(counts);
    return LIGHT_SUM_POINTS;
}

static void draw(const arguments *args, const simulation *run, const polarcons_code *code,
                 const char *name) {
    const run_record *record = &run->record;
    const bool has_ber = record->options.count_bit_errors;
    const double x_offset = given(args, OPTION_EBN0) ? ebn0_offset(&record->shape) : 0;
    plot_point *points = trace_rates(run, x_offset);
    char label[PATH_CAPACITY];
    const char *kind = has_ber ? "BLER: " : "";
    snprintf(label, sizeof label, "%s%s",
             record->options.estimator == POLARCONS_SOFT ? "soft estimate, not the BLER: " : kind,
             name);
    /* Only a list comes near maximum likelihood, whose errors these are; and only on BPSK do
     * weights tell them. */
    plot_point sums[LIGHT_SUM_POINTS];
    phrase sum_name = {""};
    const bool has_sum = code && decoder_type_of(&record->decoder)->has_list &&
                         record->shape.modulation == POLARCONS_BPSK;
    const size_t sum_count = has_sum ? trace_light_sum(run, code, x_offset, sums, &sum_name) : 0;
    const plot_curve curves[] = {{label, points, run->point_count},
                                 {"BER", points + run->point_count, run->point_count}};
    curves_draw(args, record, phrase_run(record).text, curves, has_ber ? 2 : 1,
                (plot_curve){sum_name.text, sums, sum_count}, x_offset);
    free(points);
}

void sweep_publish(const row_stream *rows, bool shown, const polarcons_code *code,
                   const char *name) {
    output_report(rows->args, simulation_write, rows->context);
    if (!shown || !row_stream_is_result(rows)) {
        output_result(rows->args, rows->format, simulation_write, rows->context);
    }
    if (given(rows->args, OPTION_PLOT)) {
        draw(rows->args, rows->context, code, name);
    }
}
