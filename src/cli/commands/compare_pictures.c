#include "cli/commands/compare.h"

#include "cli/options/run_setup.h"
#include "cli/output/curves.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "cli/output/wording.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CURVE_POINTS = 6 };

/* Steps from the threshold towards a worse channel. Each step is sized by the last, so
 * that the curve ends near a BLER of 0.1 however steep it is. */
static size_t trace(const lineup *all, const compared_code *entry,
                    plot_point points[CURVE_POINTS]) {
    const run_record *conditions = &all->conditions;
    const bool in_db = channel_has_esn0(conditions->channel);
    const link_type *link = link_types[conditions->channel];
    polarcons_options options = conditions->options;
    options.errors = options.max_frames = 0;
    options.target_bler = 0;
    double point = entry->threshold.point;
    double step = in_db ? -0.3 : 0.1; /* of dB, or of log p */
    size_t count = 0;
    while (count < CURVE_POINTS && point >= link->least && point <= link->most) {
        polarcons_channel *channel = channel_at(conditions, point);
        polarcons_bler bler = {.size = sizeof bler};
        require(
            polarcons_bler_estimate(entry->code, &entry->record.decoder, channel, &options, &bler));
        polarcons_channel_destroy(channel);
        points[count++] = curve_point(point, &bler);
        if (count > 1 && bler.bler > 0.05) {
            break;
        }
        if (count > 1 && count < CURVE_POINTS && points[count - 2].value > 0 && bler.bler > 0) {
            const double risen = fmax(log(bler.bler / points[count - 2].value), 0.1);
            const double wanted = log(0.1 / bler.bler) / (double)(CURVE_POINTS - count);
            step *= fmin(fmax(wanted / risen, 0.5), 3);
        }
        point = in_db ? point + step : point * exp(step);
    }
    return count;
}

static void draw_curves(const arguments *args, const lineup *all) {
    plot_curve *curves = allocate(all->count, sizeof *curves);
    plot_point *points = allocate(all->count * CURVE_POINTS, sizeof *points);
    const phrase size = phrase_code(&all->conditions.shape);
    bool one_size = true;
    for (size_t i = 0; i < all->count; i++) {
        one_size =
            one_size && strcmp(phrase_code(&all->codes[i].record.shape).text, size.text) == 0;
        plot_point *own = points + i * CURVE_POINTS;
        progress_step(all->count + i, 2 * all->count);
        const char *name = is_sequence_alone(&all->codes[i]) ? "5G sequence" : all->codes[i].name;
        curves[i] = (plot_curve){name, own, trace(all, &all->codes[i], own)};
    }
    const run_record shared = shared_conditions(all);
    const phrase title = one_size ? phrase_run(&shared) : phrase_conditions(&shared);
    curves_draw(args, &all->conditions, title.text, curves, all->count, (plot_curve){0}, 0);
    free(points);
    free(curves);
}

static const char *name_over_sizes(const comparison *whole, size_t code) {
    bool alone = true;
    for (size_t s = 0; s < whole->count; s++) {
        alone = alone && is_sequence_alone(&whole->lineups[s].codes[code]);
    }
    return alone ? "5G sequence" : whole->lineups[0].codes[code].name;
}

static void draw_gains(const arguments *args, const comparison *whole) {
    const lineup *first = whole->lineups;
    plot_curve *curves = allocate(first->count, sizeof *curves);
    plot_point *points = allocate(first->count * whole->count, sizeof *points);
    for (size_t i = 0; i < first->count; i++) {
        plot_point *own = points + i * whole->count;
        for (size_t s = 0; s < whole->count; s++) {
            const compared_code *entry = &whole->lineups[s].codes[i];
            own[s] = (plot_point){entry->record.shape.message_bits, entry->gain, entry->gain_low,
                                  entry->gain_high};
        }
        curves[i] = (plot_curve){name_over_sizes(whole, i), own, whole->count};
    }
    const run_record shared = shared_conditions(first);
    const phrase title = phrase_of("N = %" PRIu32 ", CRC %s, %s, at BLER %g", shared.shape.length,
                                   crc_name(&shared.shape).text, phrase_conditions(&shared).text,
                                   shared.options.target_bler);
    output out;
    plot_gains_write(output_open(&out, args->values[OPTION_PLOT].text),
                     &(plot_gains){title.text, curves[0].name, curves + 1, first->count - 1});
    output_close(&out);
    free(points);
    free(curves);
}

void comparison_draw(const arguments *args, const comparison *whole) {
    if (whole->is_range) {
        draw_gains(args, whole);
    } else {
        draw_curves(args, whole->lineups);
    }
}
