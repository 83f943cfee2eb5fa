/* show --results: what records say that they measured. Nothing is decoded. */
#include "cli/commands/commands.h"
#include "cli/input.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "cli/output/wording.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const char *name;
    polarcons_shape shape;
    phrase decoder;
    polarcons_channel_kind channel;
    double point, bler, low, high, gain, margin;
} result;

typedef struct {
    result *results;
    size_t count, capacity;
    bool has_esn0, has_p;
} result_table;

static void result_cells(const void *context, size_t index, result_row *row) {
    const result_table *table = context;
    const result *own = &table->results[index];
    const bool in_db = channel_has_esn0(own->channel);
    row_add_text(row, "name", own->name);
    row_add_shape(row, &own->shape, false);
    row_add_text(row, "decoder", own->decoder.text);
    if (table->has_esn0) {
        row_add_point(row, POLARCONS_AWGN, &own->shape, in_db ? own->point : NAN);
    }
    if (table->has_p) {
        row_add_point(row, POLARCONS_BSC, &own->shape, in_db ? NAN : own->point);
    }
    row_add_number(row, "bler", CELL_RATE, own->bler);
    row_add_number(row, "low", CELL_RATE, own->low);
    row_add_number(row, "high", CELL_RATE, own->high);
    row_add_number(row, "gain_db", CELL_DECIBELS, own->gain);
}

static void json_cells(const void *context, size_t index, result_row *row) {
    const result *own = &((const result_table *)context)->results[index];
    result_cells(context, index, row);
    row_add_number(row, "margin_db", CELL_DECIBELS, own->margin);
    row_add_text(row, "channel", channel_names[own->channel]);
    row_add_chain(row, own->shape.nr);
    row_add_modulation(row, &own->shape);
}

static void write_table(FILE *out, data_format format, const void *context) {
    const result_table *table = context;
    if (format != FORMAT_JSON) {
        rows_write(out, format, table->count, result_cells, table);
        return;
    }
    record_write_heading(out, NULL);
    json_write_rows(out, "results", table->count, json_cells, table);
    record_write_end(out);
}

/* A figure that sampling could not resolve leaves only its bound. */
static void add_result(result_table *table, result own, json_value point, const char *source) {
    problem why;
    int stop = POLARCONS_REACHED;
    require_sound((!channel_has_point(own.channel) ||
                   record_read_point(point, own.channel, &own.point, &why)) &&
                      json_real_member(point, "bler", 0, INFINITY, &own.bler, &why) &&
                      json_real_member(point, "low", 0, INFINITY, &own.low, &why) &&
                      json_real_member(point, "high", 0, INFINITY, &own.high, &why) &&
                      json_name_member(point, "stop", stop_names, &stop, &why),
                  source, &why);
    own.bler = stop == POLARCONS_FLOOR ? NAN : own.bler;
    if (stop == POLARCONS_UNMIXED) {
        note("warning: for %s the chains did not mix, so its BLER may be far too low", source);
    }
    if (table->count == table->capacity) {
        result *more = allocate(table->capacity = 2 * table->capacity + 16, sizeof *more);
        for (size_t i = 0; i < table->count; i++) {
            more[i] = table->results[i];
        }
        free(table->results);
        table->results = more;
    }
    table->results[table->count++] = own;
    table->has_esn0 |= channel_has_esn0(own.channel);
    table->has_p |= link_types[own.channel]->unit == POINT_PROBABILITY;
}

/* A construction has one estimate or none, and a simulation its points. */
static void add_record(result_table *table, const char *path, const char *name) {
    const char *source = input_name(path);
    char *text = input_read_all(path);
    json_value root = json_find(text);
    if (!root) {
        refuse("%s is no JSON record, and so holds no result; write one with construct --report",
               source);
    }
    run_record record;
    record_start(&record);
    problem why;
    require_sound(record_read(text, &record, &why), source, &why);
    result own = {name,
                  record.shape,
                  phrase_decoder_options(&record.decoder),
                  record.channel,
                  record.has_point ? record.point : NAN,
                  NAN,
                  NAN,
                  NAN,
                  NAN,
                  NAN};
    json_value rival = json_member(root, "versus_classical");
    require_sound(json_real_member(rival, "gain_db", -INFINITY, INFINITY, &own.gain, &why) &&
                      json_real_member(rival, "margin_db", 0, INFINITY, &own.margin, &why),
                  source, &why);
    json_value point = json_first(json_member(root, "points"));
    if (!point) {
        add_result(table, own, json_member(root, "estimate"), source);
    }
    for (; point; point = json_next(point)) {
        add_result(table, own, point, source);
    }
    record_release(&record);
    free(text);
}

void run_results(const arguments *args) {
    for (option_id id = 0; id < OPTION_FORMAT; id++) {
        forbid(args, id,
               "does not apply to --results, which lists the records as they are; drop it");
    }
    forbid(args, OPTION_PLOT,
           "does not apply to --results; compare --decoder own draws records' curves");
    const char **names = operand_names(args);
    result_table table = {0};
    for (size_t i = 0; i < args->operand_count; i++) {
        add_record(&table, args->operands[i], names[i]);
    }
    output_publish(args, chosen_format(args, FORMAT_TABLE), write_table, &table);
    free(table.results);
    free((void *)names);
}
