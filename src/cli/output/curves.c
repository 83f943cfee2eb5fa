#include "cli/output/curves.h"

#include "cli/options/run_setup.h"
#include "cli/output/output.h"

#include <inttypes.h>
#include <math.h>

enum { LIMIT_POINTS = 100 };

plot_point curve_point(double point, const polarcons_bler *bler) {
    const double shown = bler->stop == POLARCONS_FLOOR ? 0 : bler->bler;
    return (plot_point){point, shown, bler->low, bler->high};
}

static double limit_at(const run_record *record, double point) {
    polarcons_channel *channel = channel_at(record, point);
    const double bler = polarcons_shape_limit(&record->shape, channel);
    polarcons_channel_destroy(channel);
    return bler;
}

/* The point at which the limit is `bler`, by bisection. The limit has no figure beyond some good
 * channel, and the search stops there. */
static double limit_point(const run_record *record, double bler) {
    const link_type *link = link_types[record->channel];
    double good = channel_has_esn0(record->channel) ? link->most : link->least;
    double bad = channel_has_esn0(record->channel) ? link->least : link->most;
    for (int i = 0; i < 30; i++) {
        const double middle = (good + bad) / 2;
        *(limit_at(record, middle) > bler ? &bad : &good) = middle;
    }
    return bad;
}

/* The limit lies to one side of the curves, so it is traced over their rates, not their points. */
static size_t trace_limit(const run_record *record, const plot_curve *curves, size_t count,
                          double x_offset, plot_point limit[LIMIT_POINTS]) {
    double least = 1;
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < curves[i].point_count; j++) {
            const double rate = curves[i].points[j].value;
            least = rate > 0 ? fmin(least, rate) : least;
            most = fmax(most, rate);
        }
    }
    if (!channel_has_point(record->channel) || record->shape.message_bits == 0 || most == 0) {
        return 0;
    }
    const double from = limit_point(record, fmin(100 * most, 0.9));
    const double to = limit_point(record, least / 100);
    if (from == to) {
        return 0;
    }
    for (size_t i = 0; i < LIMIT_POINTS; i++) {
        const double point = from + (to - from) * (double)i / (LIMIT_POINTS - 1);
        const double bler = limit_at(record, fmin(fmax(point, fmin(from, to)), fmax(from, to)));
        limit[i] = (plot_point){point + x_offset, bler, bler, bler};
    }
    return LIMIT_POINTS;
}

void curves_draw(const arguments *args, const run_record *record, const char *title,
                 const plot_curve *curves, size_t count, plot_curve light_sum, double x_offset) {
    plot_point limit[LIMIT_POINTS];
    const size_t limit_count = trace_limit(record, curves, count, x_offset, limit);
    const phrase limit_name = phrase_of("normal approximation (%" PRIu32 ",%" PRIu32 ")",
                                        record->shape.length, record->shape.message_bits);
    const plot_bler plot = {
        .title = title,
        .x_label = given(args, OPTION_EBN0) ? "Eb/N0 (dB)" : record_link(record)->axis,
        .y_label = record->options.count_bit_errors ? "Error rate" : NULL,
        .x_is_probability = link_types[record->channel]->unit == POINT_PROBABILITY,
        .curves = curves,
        .curve_count = count,
        .limit = {limit_name.text, limit, limit_count},
        .light_sum = light_sum,
        .target_bler = record->options.target_bler};
    output out;
    plot_bler_write(output_open(&out, args->values[OPTION_PLOT].text), &plot);
    output_close(&out);
}
