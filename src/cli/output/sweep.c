/* Measuring and output that simulate, merge and compare share for curves. */
#include "cli/output/curves.h"

#include "cli/options/setup.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "cli/output/wording.h"

#include <math.h>
#include <stdlib.h>

row_stream sweep_rows(const arguments *args, const simulation *run) {
    return (row_stream){args, chosen_format(args, run->shard_count ? FORMAT_JSON : FORMAT_TABLE),
                        simulation_lay_out(run), simulation_row, run};
}

void sweep_measure_work(const simulation *run, const polarcons_code *code, measured_point *point) {
    if (run->has_work) {
        polarcons_options options = run->record.options;
        options.max_frames = run->max_frames;
        polarcons_channel *channel = channel_at(&run->record, point->point);
        require(
            polarcons_work_estimate(code, &run->record.decoder, channel, &options, &point->work));
        polarcons_channel_destroy(channel);
    }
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

/* Computes the union sum of the pairwise error probabilities of a code's light words, over the
 * run's points. The sum is not a bound. It counts overlapping events twice, and leaves out heavier
 * words and path loss. It estimates maximum-likelihood errors, so it is shown only for list
 * decoders. It also needs BPSK, where a word's weight decides its error probability. */
static void trace_light_sum(const simulation *run, const polarcons_code *code, guides *found) {
    const run_record *record = &run->record;
    if (run->point_count < 2 || record->mask_length > POLARCONS_MAX_PARITY_LENGTH ||
        !decoder_type_of(&record->decoder)->has_list ||
        record->shape.modulation != POLARCONS_BPSK) {
        return;
    }
    polarcons_options options = record->options;
    options.effort = POLARCONS_QUICK;
    uint64_t *counts = allocate(record->shape.length + 1, sizeof *counts);
    polarcons_spectrum spectrum = {.size = sizeof spectrum};
    require(polarcons_code_spectrum(code, &options, record->shape.length, counts, &spectrum));
    double from = INFINITY;
    double to = -INFINITY;
    for (size_t i = 0; i < run->point_count; i++) {
        from = fmin(from, run->points[i].point);
        to = fmax(to, run->points[i].point);
    }
    found->sum_below = spectrum.exact_below;
    for (; found->sum_count < GUIDE_POINTS; found->sum_count++) {
        const double point = guide_point(record, from, to, found->sum_count);
        found->sums[found->sum_count] =
            (plot_point){.x = point, .value = sum_at(record, counts, spectrum.exact_below, point)};
    }
    free(counts);
}

typedef struct {
    const simulation *run;
    guides guides;
} sweep;

static void write_sweep(FILE *out, data_format format, const void *context) {
    const sweep *result = context;
    const simulation *run = result->run;
    if (format == FORMAT_JSON) {
        simulation_write_start(out, run);
        guides_write(out, &result->guides);
        json_write_rows(out, "points", run->point_count, simulation_row, run);
        record_write_end(out);
        return;
    }
    const row_layout layout = simulation_lay_out(run);
    for (size_t i = 0; i < run->point_count; i++) {
        rows_write_one(out, format, &layout, i, simulation_row, run);
    }
}

void sweep_publish(const row_stream *rows, bool shown, const polarcons_code *code,
                   const char *name) {
    const simulation *run = rows->context;
    const bool is_json = rows->format == FORMAT_JSON;
    const bool draws = given(rows->args, OPTION_PLOT);
    sweep result = {.run = run};
    if (!is_json && (!shown || !row_stream_is_result(rows))) {
        output_result(rows->args, rows->format, write_sweep, &result);
    }
    if (draws) {
        guides_trace(&result.guides, run, 1);
    }
    if (draws && code) {
        trace_light_sum(run, code, &result.guides);
    }
    output_report(rows->args, write_sweep, &result);
    if (is_json) {
        output_result(rows->args, rows->format, write_sweep, &result);
    }
    if (draws) {
        curves_draw(rows->args, phrase_run(&run->record).text, run, &name, 1, &result.guides, 0);
    }
}
