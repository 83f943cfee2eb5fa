#include "format/parity.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

void record_write_end(FILE *out) {
    fputs("}\n", out);
}

static void write_code(FILE *out, const run_record *record) {
    result_row row = {0};
    const phrase pac = phrase_of("%" PRIo32, record->shape.pac_polynomial);
    row_add_shape(&row, &record->shape, true);
    if (record->shape.pac_polynomial != 0) {
        row_add_text(&row, "pac", pac.text);
    }
    if (record->shape.systematic) {
        row_add_truth(&row, "systematic", true);
    }
    if (record->shape.nr != POLARCONS_CHAIN_NONE) {
        row_add_text(&row, "nr", chain_names[record->shape.nr]);
        row_add_count(&row, "segments", segment_count(&record->shape));
    }
    if (record->shape.nr == POLARCONS_CHAIN_DCI) {
        row_add_count(&row, "rnti", record->shape.rnti);
    }
    json_write_members(out, &row);
    json_write_modulation(out, &record->shape);
    json_write_member(out, "mask", "\"");
    for (uint32_t i = 0; i < record->mask_length; i++) {
        fputc('0' + record->mask[i], out);
    }
    fputc('"', out);
    if (record->pattern) {
        json_write_indices(out, "pattern", record->pattern, segment_length(&record->shape),
                           record->mask_length);
    }
    if (record_has_parity(record)) {
        parity_write_json(out, record);
    }
    if (record_varies_chain(record)) {
        json_write_indices(out, "sequence", record->sequence, record->sequence_length,
                           record->mask_length);
    }
}

static const polarcons_decoder_kind LAST_OF_SCHEMA_2 = POLARCONS_ASCL;

static void write_heading(FILE *out, int code_schema, const run_record *record) {
    int schema = code_schema;
    if (record &&
        (record->decoder.kind > LAST_OF_SCHEMA_2 || record->shape.modulation != POLARCONS_BPSK)) {
        schema = NEWEST_SCHEMA;
    } else if (record && record->decoder.arithmetic == POLARCONS_FIXED) {
        schema = MAX(schema, PARITY_SCHEMA);
    }
    fprintf(out, "{\"schema\": %d, \"version\": \"%s\"", schema, polarcons_version());
}

void record_write_heading(FILE *out, const run_record *record) {
    write_heading(out, PLAIN_SCHEMA, record);
}

void record_write_newest_heading(FILE *out) {
    write_heading(out, NEWEST_SCHEMA, NULL);
}

void record_write_start(FILE *out, const run_record *record) {
    const bool plain = !record_has_parity(record) && !record->shape.systematic &&
                       record->shape.nr == POLARCONS_CHAIN_NONE;
    write_heading(out, plain ? PLAIN_SCHEMA : PARITY_SCHEMA, record);
    write_code(out, record);
}

void record_write_decoder(FILE *out, const polarcons_decoder *decoder) {
    result_row row = {0};
    row_add_text(&row, "kind", decoder_names[decoder->kind]);
    const bool external = decoder_type_of(decoder)->is_external;
    if (external && decoder->decode_context) {
        row_add_text(&row, "command", decoder->decode_context);
    }
    if (external && decoder->arithmetic == POLARCONS_EXACT) {
        row_add_text(&row, "arithmetic", arithmetic_names[decoder->arithmetic]);
    }
    for (decoder_setting s = 0; !external && s < NUMERIC_SETTINGS; s++) {
        if (s == SETTING_CHANNEL_BITS) {
            row_add_text(&row, "arithmetic", arithmetic_names[decoder->arithmetic]);
        }
        if (setting_table[s].is_width ? decoder->arithmetic == POLARCONS_FIXED
                                      : decoder_takes(decoder, s)) {
            row_add_number(&row, setting_table[s].field, CELL_SETTING, setting_get(decoder, s));
        }
    }
    json_write_member(out, "decoder", "{");
    row_write_members(out, &row);
    if (decoder->flip_set) {
        const char *separator = "";
        fputs(", \"flip_set\": [", out);
        for (uint32_t i = 0; i < POLARCONS_MAX_LENGTH; i++) {
            if (decoder->flip_set[i]) {
                fprintf(out, "%s%" PRIu32, separator, i);
                separator = ", ";
            }
        }
        fputc(']', out);
    }
    fputc('}', out);
}

void record_write_channel(FILE *out, const run_record *record) {
    result_row row = {0};
    row_add_text(&row, "kind", channel_names[record->channel]);
    if (record->has_point) {
        row_add_point(&row, record->channel, &record->shape, record->point);
    }
    json_write_member(out, "channel", "{");
    row_write_members(out, &row);
    if (record->channel == POLARCONS_TABLE) {
        const channel_table *table = record->table;
        for (uint32_t y = 0; y < table->outputs; y++) {
            fprintf(out, "%s[%s, %s]", y ? ", " : ", \"rows\": [",
                    number_exact(table->given_0[y]).text, number_exact(table->given_1[y]).text);
        }
        fputc(']', out);
    }
    fputc('}', out);
}

void record_write_conditions(FILE *out, const run_record *record) {
    if (record->has_decoder) {
        record_write_decoder(out, &record->decoder);
    }
    if (record->has_channel) {
        record_write_channel(out, record);
    }
    json_write_member(out, "seed", phrase_of("%" PRIu64, record->options.seed).text);
}

void record_write_request(FILE *out, const run_record *record) {
    const polarcons_options *options = &record->options;
    json_write_member(out, "method", phrase_of("\"%s\"", method_names[options->method]).text);
    result_row row = {0};
    row_add_text(&row, "effort", effort_names[options->effort]);
    row_add_number(&row, "precision", CELL_SETTING, options->precision);
    const phrase kinds = node_kinds_name(options);
    const struct {
        bool is_asked;
        row_cell cell;
    } optional[] = {
        {options->estimator != POLARCONS_AUTO,
         {"estimator", CELL_TEXT, .text = estimator_names[options->estimator]}},
        {options->search_crc, {"crc", CELL_TEXT, .text = "auto"}},
        {options->search_parity, {"parity", CELL_TEXT, .text = "auto"}},
        {record->search_rate_match, {"rate_match", CELL_TEXT, .text = "auto"}},
        {options->target_bler > 0, {"target_bler", CELL_SETTING, .number = options->target_bler}},
        {options->max_undetected > 0,
         {"max_undetected", CELL_SETTING, .number = options->max_undetected}},
        {options->errors > 0, {"errors", CELL_COUNT, .count = options->errors}},
        {options->max_frames > 0, {"max_frames", CELL_COUNT, .count = options->max_frames}},
        {options->tv_alphabet > 0, {"tv_alphabet", CELL_COUNT, .count = options->tv_alphabet}},
        {options->max_nodes > 0, {"max_nodes", CELL_COUNT, .count = options->max_nodes}},
        {strcmp(kinds.text, node_kinds_name(&(polarcons_options){0}).text) != 0,
         {"node_kinds", CELL_TEXT, .text = kinds.text}}};
    for (size_t i = 0; i < COUNT_OF(optional); i++) {
        if (optional[i].is_asked) {
            row_add(&row, optional[i].cell);
        }
    }
    json_write_object(out, "request", &row);
}

void row_add_point(result_row *row, polarcons_channel_kind kind, const polarcons_shape *shape,
                   double point) {
    if (channel_has_point(kind)) {
        row_add_number(row, point_name(kind), CELL_SETTING, point);
    }
    if (channel_has_esn0(kind)) {
        /* Rounded, so that an Eb/N0 that the user typed comes back as typed. */
        const double ebn0 = round((point + ebn0_offset(shape)) * 1e9) / 1e9;
        row_add_number(row, "ebn0", CELL_SETTING, ebn0);
    }
}

void row_add_bler(result_row *row, const run_record *record, const polarcons_bler *bler) {
    row_add_number(row, "bler", CELL_RATE, bler->bler);
    row_add_number(row, "low", CELL_RATE, bler->low);
    row_add_number(row, "high", CELL_RATE, bler->high);
    row_add_text(row, "estimator", estimator_names[bler->estimator]);
    row_add_count(row, "frames", bler->frames);
    row_add_count(row, "errors", bler->errors);
    row_add_text(row, "stop", stop_names[bler->stop]);
    if (decoder_type_of(&record->decoder)->has_list) {
        row_add_number(row, "path_loss", CELL_RATE, bler->path_loss);
        row_add_number(row, "path_selection", CELL_RATE, bler->path_selection);
    }
    if (record->shape.crc_bits > 0) {
        row_add_number(row, "undetected", CELL_RATE, bler->undetected);
        row_add_number(row, "undetected_high", CELL_RATE, bler->undetected_high);
    }
}

void row_add_counted_high(result_row *row, const run_record *record, const polarcons_bler *bler) {
    if (decoder_type_of(&record->decoder)->is_external &&
        record->options.estimator != POLARCONS_COUNT) {
        row_add_number(row, "counted_high", CELL_RATE, bler->counted_high);
    }
}

void row_add_false_alarm(result_row *row, const polarcons_bler *rate) {
    row_add_number(row, "false_alarm", CELL_RATE, rate->bler);
    row_add_number(row, "false_alarm_low", CELL_RATE, rate->low);
    row_add_number(row, "false_alarm_high", CELL_RATE, rate->high);
    row_add_text(row, "estimator", rate->estimator == POLARCONS_SYNDROMES ? "syndromes" : "count");
    row_add_count(row, "frames", rate->frames);
    row_add_count(row, "errors", rate->errors);
    row_add_text(row, "stop", stop_names[rate->stop]);
}

static void add_rival(result_row *row, double bler, double gain, double margin, bool beaten,
                      bool better) {
    row_add_number(row, "bler", CELL_RATE, bler);
    row_add_number(row, "gain_db", CELL_MEASURED, gain);
    row_add_number(row, "margin_db", CELL_MEASURED, margin);
    row_add_truth(row, "beaten", beaten);
    row_add_truth(row, "better", better);
}

/* Ends a rival's row with its CRC and its nodes. */
static void write_rival(FILE *out, const char *key, result_row *row, uint32_t bits,
                        uint32_t polynomial, uint32_t nodes) {
    row->crc = crc_name(&(polarcons_shape){.crc_bits = bits, .crc_polynomial = polynomial});
    row_add_text(row, "crc", row->crc.text);
    row_add_count_if(row, "nodes", nodes > 0, nodes);
    json_write_object(out, key, row);
}

static void write_nr_rival(FILE *out, const polarcons_shape *own, const polarcons_report *report) {
    const polarcons_shape shape = nr_rival_shape(*own, report);
    result_row row = {0};
    add_rival(&row, report->nr_bler, report->nr_gain_db, report->nr_gain_margin_db,
              report->beats_nr, report->loses_to_nr);
    row_add_text(&row, "name", nr_rival_name(own, &shape));
    row_add_chain(&row, polarcons_shape_nr_chain(&shape));
    write_rival(out, "versus_5g", &row, report->nr_crc_bits, report->nr_crc_polynomial,
                report->nr_nodes);
}

static void write_classical_rival(FILE *out, const polarcons_report *report) {
    result_row row = {0};
    row_add_text(&row, "method", method_names[report->classical_method]);
    row_add_number(&row, "design_point", CELL_SETTING, report->classical_design_point);
    add_rival(&row, report->classical_bler, report->classical_gain_db,
              report->classical_gain_margin_db, report->beats_classical,
              report->loses_to_classical);
    write_rival(out, "versus_classical", &row, report->classical_crc_bits,
                report->classical_crc_polynomial, report->classical_nodes);
}

static void write_plain_rival(FILE *out, const polarcons_report *report) {
    result_row row = {0};
    row_add_count(&row, "crc_bits", report->plain_crc_bits);
    add_rival(&row, report->plain_bler, report->plain_gain_db, report->plain_gain_margin_db,
              report->beats_plain, report->loses_to_plain);
    write_rival(out, "versus_plain", &row, report->plain_crc_bits, report->plain_crc_polynomial,
                report->plain_nodes);
}

static void write_rivals(FILE *out, const run_record *record, const polarcons_report *report) {
    if (report && !isnan(report->classical_bler)) {
        write_nr_rival(out, &record->shape, report);
        write_classical_rival(out, report);
    } else {
        json_write_member(out, "versus_5g", "null");
        json_write_member(out, "versus_classical", "null");
    }
    if (report && !isnan(report->plain_bler)) {
        write_plain_rival(out, report);
    } else if (record->options.search_parity) {
        json_write_member(out, "versus_plain", "null");
    }
}

void record_write_outcome(FILE *out, const run_record *record, const polarcons_bler *estimate,
                          const polarcons_report *report) {
    result_row row = {0};
    if (estimate) {
        row_add_point(&row, record->channel, &record->shape, record->point);
        row_add_bler(&row, record, estimate);
        row_add_counted_high(&row, record, estimate);
        if (report && record->options.target_bler > 0) {
            row_add_number(&row, "point_low", CELL_MEASURED, report->point_low);
            row_add_number(&row, "point_high", CELL_MEASURED, report->point_high);
        }
        json_write_object(out, "estimate", &row);
    } else {
        json_write_member(out, "estimate", "null");
    }
    row.count = 0;
    row_add_count(&row, "decodes", report ? report->decodes : 0);
    row_add_number(&row, "design_point", CELL_SETTING, report ? report->design_point : NAN);
    row_add_count_if(&row, "unresolved_bits", report != NULL, report ? report->unresolved_bits : 0);
    row_add_number(&row, "limit_gap_db", CELL_MEASURED, report ? report->limit_gap_db : NAN);
    row_add_number(&row, "converse_gap_db", CELL_MEASURED, report ? report->converse_gap_db : NAN);
    row_add_count(&row, "nodes", record->nodes);
    json_write_members(out, &row);
    write_rivals(out, record, report);
}
