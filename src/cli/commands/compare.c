#include "cli/commands/commands.h"
#include "cli/commands/lineup.h"
#include "cli/options/chain_setup.h"
#include "cli/options/code_setup.h"
#include "cli/options/run_setup.h"
#include "cli/output/curves.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "cli/output/wording.h"
#include "cli/resume.h"
#include "format/digest.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CURVE_POINTS = 6 };

static bool is_sequence_alone(const compared_code *entry) {
    return entry->is_method && entry->record.options.method == POLARCONS_5G &&
           entry->record.shape.nr == POLARCONS_CHAIN_NONE;
}

/* The conditions that hold for every code, which a flip set need not. */
static run_record shared_conditions(const lineup *all) {
    run_record shared = all->conditions;
    for (size_t i = 0; i < all->count; i++) {
        if (all->codes[i].record.decoder.flip_set != shared.decoder.flip_set) {
            shared.decoder.flip_set = NULL;
        }
    }
    return shared;
}

static void build(const lineup *all, compared_code *entry, polarcons_options options,
                  polarcons_report *report) {
    const run_record *conditions = &all->conditions;
    polarcons_channel *channel =
        report ? channel_of_kind(conditions) : channel_at(conditions, entry->design_point);
    options.method = entry->record.options.method;
    options.target_bler = report ? options.target_bler : 0;
    require(polarcons_code_construct(&entry->record.shape, &entry->record.decoder, channel,
                                     &options, &entry->code, report, NULL));
    polarcons_channel_destroy(channel);
    code_adopt(&entry->record, entry->code);
    note_5g_limits(&entry->record.shape, options.method == POLARCONS_5G);
    if (is_sequence_alone(entry)) {
        note("%s is the 5G sequence on this shape, not a code that 5G sends", entry->name);
    }
}

static void find_threshold(const lineup *all, compared_code *entry,
                           polarcons_checkpoint *checkpoint) {
    const run_record *conditions = &all->conditions;
    polarcons_options options = conditions->options;
    options.checkpoint = checkpoint;
    if (!entry->is_method || !method_counts_errors(entry->record.options.method)) {
        options.errors = options.max_frames = 0;
    }
    if (entry->is_method && isnan(entry->design_point)) {
        polarcons_report report = {.size = sizeof report};
        build(all, entry, options, &report);
        entry->threshold.point = report.point;
        entry->threshold.low = report.point_low;
        entry->threshold.high = report.point_high;
        if (method_has_design_point(entry->record.options.method)) {
            entry->design_point = report.design_point;
        }
        if (isfinite(report.point)) {
            return;
        }
    } else if (entry->is_method) {
        build(all, entry, options, NULL);
    }
    options.errors = options.max_frames = 0;
    require(polarcons_threshold_find(entry->code, &entry->record.decoder, conditions->channel,
                                     &options, &entry->threshold));
}

static double in_decibels(const run_record *conditions, double point) {
    if (channel_has_esn0(conditions->channel)) {
        return point;
    }
    polarcons_channel *channel = channel_at(conditions, point);
    const double esn0 = polarcons_channel_equivalent_esn0(channel);
    polarcons_channel_destroy(channel);
    return esn0;
}

/* The Es/N0 that a code needs, and how far its interval reaches on either side. */
typedef struct {
    double esn0, below, above;
} need;

static need need_of(const run_record *conditions, const polarcons_threshold *threshold) {
    const double esn0 = in_decibels(conditions, threshold->point);
    const double one_end = in_decibels(conditions, threshold->low);
    const double other_end = in_decibels(conditions, threshold->high);
    return (need){esn0, esn0 - fmin(one_end, other_end), fmax(one_end, other_end) - esn0};
}

/* The two errors add as independent ones, which is cautious: a shared seed correlates them. */
static void find_gains(lineup *all) {
    const need first = need_of(&all->conditions, &all->codes[0].threshold);
    for (size_t i = 1; i < all->count; i++) {
        compared_code *entry = &all->codes[i];
        const need own = need_of(&all->conditions, &entry->threshold);
        entry->gain = first.esn0 - own.esn0;
        entry->gain_low = entry->gain - hypot(first.below, own.above);
        entry->gain_high = entry->gain + hypot(first.above, own.below);
    }
}

static void code_row(const void *context, size_t index, result_row *row) {
    const lineup *all = context;
    const compared_code *entry = &all->codes[index];
    const polarcons_channel_kind kind = all->conditions.channel;
    const cell_kind point_kind = channel_has_esn0(kind) ? CELL_DECIBELS : CELL_MEASURED;
    bool any_matched = false;
    for (size_t i = 0; i < all->count; i++) {
        any_matched = any_matched || all->codes[i].record.shape.rate_match != POLARCONS_MATCH_NONE;
    }
    row_add_text(row, "name", entry->name);
    row_add_number(row, point_name(kind), point_kind, entry->threshold.point);
    row_add_number(row, "low", point_kind, entry->threshold.low);
    row_add_number(row, "high", point_kind, entry->threshold.high);
    row_add_number(row, "gain_db", CELL_DECIBELS, entry->gain);
    row_add_number(row, "gain_low", CELL_DECIBELS, entry->gain_low);
    row_add_number(row, "gain_high", CELL_DECIBELS, entry->gain_high);
    if (channel_has_esn0(kind)) {
        row_add_number(row, "ebn0", CELL_DECIBELS,
                       entry->threshold.point + ebn0_offset(&entry->record.shape));
    }
    row_add_number(row, "design_point", CELL_SETTING, entry->design_point);
    row_add_shape(row, &entry->record.shape, any_matched);
}

static void json_code_row(const void *context, size_t index, result_row *row) {
    const lineup *all = context;
    code_row(context, index, row);
    row_add_chain(row, all->codes[index].record.shape.nr);
    if (all->conditions.decoder.kind == POLARCONS_DSCF) {
        row_add_truth(row, "has_flip_set", all->codes[index].record.decoder.flip_set != NULL);
    }
}

static void write_lineup(FILE *out, data_format format, const void *context) {
    const lineup *all = context;
    if (format == FORMAT_JSON) {
        record_write_start(out, NULL);
        record_write_conditions(out, &all->conditions);
        json_write_key(out, "target_bler");
        fputs(number_exact(all->conditions.options.target_bler).text, out);
        json_write_key(out, "codes");
    }
    rows_write(out, format, all->count, format == FORMAT_JSON ? json_code_row : code_row, all);
    if (format == FORMAT_JSON) {
        record_write_end(out);
    }
}

/* Steps from the threshold towards a worse channel. Each step is sized by the last, so
 * that the curve ends near a BLER of 0.1 however steep it is. */
static size_t trace(const lineup *all, const compared_code *entry,
                    plot_point points[CURVE_POINTS]) {
    const run_record *conditions = &all->conditions;
    const bool in_db = channel_has_esn0(conditions->channel);
    const point_range range = point_range_of(conditions->channel);
    polarcons_options options = conditions->options;
    options.errors = options.max_frames = 0;
    options.target_bler = 0;
    double point = entry->threshold.point;
    double step = in_db ? -0.3 : 0.1; /* of dB, or of log p */
    size_t count = 0;
    while (count < CURVE_POINTS && point >= range.least && point <= range.most) {
        polarcons_channel *channel = channel_at(conditions, point);
        polarcons_bler bler = {.size = sizeof bler};
        require(
            polarcons_bler_estimate(entry->code, &entry->record.decoder, channel, &options, &bler));
        polarcons_channel_destroy(channel);
        points[count++] = curve_point(point, &bler);
        if (count > 1 && bler.bler > 0.05) {
            break;
        }
        if (count > 1 && count < CURVE_POINTS && points[count - 2].bler > 0 && bler.bler > 0) {
            const double risen = fmax(log(bler.bler / points[count - 2].bler), 0.1);
            const double wanted = log(0.1 / bler.bler) / (double)(CURVE_POINTS - count);
            step *= fmin(fmax(wanted / risen, 0.5), 3);
        }
        point = in_db ? point + step : point * exp(step);
    }
    return count;
}

static void draw(const arguments *args, const lineup *all) {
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

static uint64_t digest_lineup(const lineup *all) {
    uint64_t digest = digest_record(DIGEST_START, &all->conditions);
    for (size_t i = 0; i < all->count; i++) {
        const compared_code *entry = &all->codes[i];
        digest = digest_code(digest, &entry->record);
        if (entry->is_method) {
            digest = digest_count(digest, entry->record.options.method);
            digest = digest_real(digest, entry->design_point);
        }
    }
    return digest;
}

void run_compare(const arguments *args) {
    lineup all;
    lineup_prepare(args, &all);
    resume_file resume;
    resume_open(&resume, args, digest_lineup(&all));
    for (size_t i = 0; i < all.count; i++) {
        progress_step(i, given(args, OPTION_PLOT) ? 2 * all.count : all.count);
        find_threshold(&all, &all.codes[i], resume.checkpoint);
    }
    polarcons_checkpoint_destroy(resume.checkpoint);
    find_gains(&all);
    const polarcons_channel_kind kind = all.conditions.channel;
    const run_record shared = shared_conditions(&all);
    summarise("BLER %g on %s under %s, with 95 %% intervals%s", all.conditions.options.target_bler,
              phrase_channel(kind), phrase_decoder(&shared.decoder).text,
              channel_has_esn0(kind) ? "" : "; gains are those of AWGN channels of equal capacity");
    output_publish(args, chosen_format(args, FORMAT_TABLE), write_lineup, &all);
    if (given(args, OPTION_PLOT)) {
        draw(args, &all);
    }
    lineup_release(&all);
}
