#include "format/design.h"

#include <inttypes.h>

static void length_row(const void *context, size_t index, result_row *row) {
    const polarcons_sequence_report *report = &((const sequence_design *)context)->reports[index];
    row_add_count(row, "n", report->length);
    row_add_count(row, "k_from", report->least_message_bits);
    row_add_count(row, "k_to", report->most_message_bits);
    row_add_count(row, "formula_bits", report->formula_bits);
    row_add_text(row, "rival", method_names[report->rival]);
    row_add_number(row, "mean_gain_db", CELL_DECIBELS, report->mean_gain_db);
    row_add_number(row, "mean_margin_db", CELL_DECIBELS, report->mean_margin_db);
    row_add_count(row, "worst_k", report->worst_message_bits);
    row_add_number(row, "worst_gain_db", CELL_DECIBELS, report->worst_gain_db);
    row_add_number(row, "worst_margin_db", CELL_DECIBELS, report->worst_margin_db);
}

static void write_json(FILE *out, const sequence_design *design) {
    const run_record *record = &design->record;
    record_write_heading(out, &record->decoder);
    json_write_key(out, "n");
    fprintf(out, "%" PRIu32, record->sequence_length);
    json_write_key(out, "crc");
    json_write_text(out, crc_name(&record->shape).text);
    record_write_sequence(out, record, record->sequence_length);
    record_write_conditions(out, record);
    result_row request = {0};
    row_add_text(&request, "effort", effort_names[record->options.effort]);
    row_add_number(&request, "precision", CELL_SETTING, record->options.precision);
    row_add_number(&request, "target_bler", CELL_SETTING, record->options.target_bler);
    json_write_object(out, "request", &request);
    json_write_key(out, "lengths");
    rows_write(out, FORMAT_JSON, design->report_count, length_row, design);
    record_write_end(out);
}

static void write_header(FILE *out, const sequence_design *design) {
    const run_record *record = &design->record;
    const uint32_t n = record->sequence_length;
    const bool reversed = design->style.bit_reversed;
    fprintf(out,
            "/* A reliability sequence for polar codes, written by polarcons %s. */\n"
            "#ifndef POLARCONS_SEQUENCE_H\n#define POLARCONS_SEQUENCE_H\n\n"
            "#define POLARCONS_SEQUENCE_LENGTH %" PRIu32 "\n"
            "#define POLARCONS_SEQUENCE_CRC_BITS %" PRIu32 "\n"
            "#define POLARCONS_SEQUENCE_CRC_POLYNOMIAL 0x%" PRIX32 "\n\n"
            "/* In %s order, least reliable first: message and CRC take the last. */\n"
            "static const unsigned short polarcons_sequence[POLARCONS_SEQUENCE_LENGTH] = {",
            polarcons_version(), n, record->shape.crc_bits, record->shape.crc_polynomial,
            reversed ? "bit-reversed" : "natural");
    for (uint32_t i = 0; i < n; i++) {
        const uint32_t bit = record->sequence[i];
        fprintf(out, "%s%" PRIu32 ",", i % 12 ? " " : "\n    ",
                reversed ? mask_reverse_index(bit, n) : bit);
    }
    fputs("\n};\n\n#endif\n", out);
}

void design_write(FILE *out, data_format format, const sequence_design *design) {
    if (format == FORMAT_JSON) {
        write_json(out, design);
    } else if (format == FORMAT_C) {
        write_header(out, design);
    } else {
        mask_write(out, &design->style, &design->record, design->order);
    }
}
