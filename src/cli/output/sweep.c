#include "cli/output/sweep.h"

#include "cli/options/run_setup.h"
#include "cli/output/curves.h"
#include "cli/output/light_sum.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "cli/output/wording.h"

#include <stdlib.h>

static data_format format_of(const sweep *s) {
    return chosen_format(s->args, s->run->shard_count ? FORMAT_JSON : FORMAT_TABLE);
}

void sweep_show_point(sweep *progress, size_t index) {
    if (progress->run->point_count == 1) {
        return;
    }
    if (index == 0) {
        progress->rows =
            (row_stream){progress->args, format_of(progress), simulation_lay_out(progress->run),
                         simulation_row, progress->run};
        progress->streamed = row_stream_is_result(&progress->rows);
    }
    row_stream_show(&progress->rows, index);
}

/* The BLER of each point, and then the BER. */
static plot_point *trace_rates(const simulation *run, double x_offset) {
    plot_point *points = allocate(2 * run->point_count, sizeof *points);
    for (size_t i = 0; i < run->point_count; i++) {
        const polarcons_bler *bler = &run->points[i].bler;
        double x = run->points[i].point + x_offset;
        if (run->record.channel == POLARCONS_TABLE) {
            polarcons_channel *channel = channel_at(&run->record, 0);
            x = polarcons_channel_equivalent_esn0(channel);
            polarcons_channel_destroy(channel);
        }
        points[i] = curve_point(x, bler);
        points[run->point_count + i] =
            (plot_point){x, points[i].value > 0 ? bler->ber : 0, bler->ber_low, bler->ber_high};
    }
    return points;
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
    /* Only a list comes near maximum likelihood, whose errors these are. */
    light_sum_curve sum = {.count = 0};
    if (code && decoder_type_of(&record->decoder)->has_list) {
        light_sum_trace(run, code, x_offset, &sum);
    }
    const plot_curve curves[] = {{label, points, run->point_count},
                                 {"BER", points + run->point_count, run->point_count}};
    curves_draw(args, record, phrase_run(record).text, curves, has_ber ? 2 : 1,
                (plot_curve){sum.name, sum.points, sum.count}, x_offset);
    free(points);
}

static void write_simulation(FILE *out, data_format format, const void *run) {
    simulation_write(out, format, run);
}

void sweep_publish(const sweep *done, const polarcons_code *code, const char *name) {
    output_report(done->args, write_simulation, done->run);
    if (!done->streamed) {
        output_result(done->args, format_of(done), write_simulation, done->run);
    }
    if (given(done->args, OPTION_PLOT)) {
        draw(done->args, done->run, code, name);
    }
}
