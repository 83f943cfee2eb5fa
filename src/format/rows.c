#include "format/rows.h"

#include "format/record.h"
#include "format/text/number.h"
#include "format/text/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

void row_add(result_row *row, row_cell cell) {
    if (row->count < ROW_MAX_CELLS) {
        row->cells[row->count++] = cell;
    }
}

void row_add_text(result_row *row, const char *name, const char *text) {
    row_add(row, (row_cell){.name = name, .kind = CELL_TEXT, .text = text});
}

void row_add_truth(result_row *row, const char *name, bool truth) {
    row_add(row, (row_cell){.name = name, .kind = CELL_TRUTH, .count = truth});
}

void row_add_count(result_row *row, const char *name, uint64_t count) {
    row_add(row, (row_cell){.name = name, .kind = CELL_COUNT, .count = count});
}

void row_add_number(result_row *row, const char *name, cell_kind kind, double number) {
    /* Adding 0 turns -0 into 0. */
    row_add(row, (row_cell){.name = name, .kind = kind, .number = number + 0.0});
}

void row_add_count_if(result_row *row, const char *name, bool known, uint64_t count) {
    row_add(row,
            (row_cell){name, known ? CELL_COUNT : CELL_MEASURED, .count = count, .number = NAN});
}

void row_add_shape(result_row *row, const polarcons_shape *shape, bool with_rate_match) {
    row->crc = crc_name(shape);
    row_add_count(row, "n", shape->length);
    row_add_count(row, "k", shape->message_bits);
    row_add_text(row, "crc", row->crc.text);
    if (with_rate_match) {
        row_add_text(row, "rate_match", rate_match_names[shape->rate_match]);
    }
}

void row_add_chain(result_row *row, polarcons_nr_chain chain) {
    const cell_kind kind = chain != POLARCONS_CHAIN_NONE ? CELL_TEXT : CELL_SETTING;
    row_add(row, (row_cell){"nr", kind, .text = chain_names[chain], .number = NAN});
}

/* Writes valid UTF-8, escaped for `format`, and returns the number of characters. */
static size_t write_escaped(FILE *out, data_format format, const char *text) {
    size_t width = 0;
    for (size_t left = strlen(text); left > 0; width++) {
        uint32_t character = 0;
        const size_t length = text_character(text, &character);
        const bool control = character < ' ' || (character >= 0x7F && character < 0xA0);
        if (!out) {
            /* Only the width is wanted. */
        } else if (length == 0) {
            fputs("\xEF\xBF\xBD", out);
        } else if (control && format == FORMAT_JSON) {
            fprintf(out, "\\u%04" PRIx32, character);
        } else if (control) {
            fputc('?', out);
        } else {
            if (format == FORMAT_JSON && (character == '"' || character == '\\')) {
                fputc('\\', out);
            } else if (format == FORMAT_CSV && character == '"') {
                fputc('"', out);
            }
            fwrite(text, 1, length, out);
        }
        text += length ? length : 1;
        left -= length ? length : 1;
    }
    return width;
}

size_t write_printable(FILE *out, const char *text) {
    return write_escaped(out, FORMAT_TABLE, text);
}

void write_text(FILE *out, data_format format, const char *text) {
    /* A leading apostrophe keeps a spreadsheet from running the cell as a formula. */
    const char first = text[strspn(text, " ")];
    const bool formula = format == FORMAT_CSV && first != '\0' && strchr("=+-@", first);
    const bool quoted = format == FORMAT_JSON || (format == FORMAT_CSV && strpbrk(text, "\",;"));
    fputs(quoted ? "\"" : "", out);
    fputs(formula ? "'" : "", out);
    write_escaped(out, format, text);
    fputs(quoted ? "\"" : "", out);
}

/* Any cell but text. */
static phrase spell(const row_cell *cell, data_format format) {
    phrase spelling;
    if (cell->kind == CELL_TRUTH) {
        spelling = phrase_of("%s", cell->count ? "true" : "false");
    } else if (cell->kind == CELL_COUNT) {
        spelling = phrase_of("%" PRIu64, cell->count);
    } else if (!isfinite(cell->number)) {
        const char *absent = format == FORMAT_TABLE ? "-" : "";
        spelling = phrase_of("%s", format == FORMAT_JSON ? "null" : absent);
    } else if (format == FORMAT_JSON && cell->kind == CELL_SETTING) {
        spelling = number_exact(cell->number);
    } else if (format != FORMAT_TABLE) {
        spelling = phrase_of("%.9g", cell->number);
    } else if (cell->kind == CELL_RATE) {
        spelling = phrase_of("%.3e", cell->number);
    } else if (cell->kind == CELL_DECIBELS) {
        spelling = phrase_of("%.3f", round(cell->number * 1e3) / 1e3 + 0.0);
    } else {
        spelling = phrase_of("%.*g", cell->kind == CELL_SETTING ? 6 : 4, cell->number);
    }
    return spelling;
}

static void write_cell(FILE *out, data_format format, const row_cell *cell) {
    if (cell->kind == CELL_TEXT) {
        write_text(out, format, cell->text);
    } else {
        fputs(spell(cell, format).text, out);
    }
}

void row_write_members(FILE *out, const result_row *row) {
    for (size_t i = 0; i < row->count; i++) {
        fprintf(out, "%s\"%s\": ", i ? ", " : "", row->cells[i].name);
        write_cell(out, FORMAT_JSON, &row->cells[i]);
    }
}

void json_write_member(FILE *out, const char *key, const char *value) {
    fprintf(out, ",\n \"%s\": %s", key, value);
}

void json_write_members(FILE *out, const result_row *row) {
    fputs(",\n ", out);
    row_write_members(out, row);
}

void json_write_modulation(FILE *out, const polarcons_shape *shape) {
    result_row row = {0};
    row_add_modulation(&row, shape);
    if (row.count > 0) {
        json_write_members(out, &row);
    }
}

void json_write_rows(FILE *out, const char *key, size_t count, row_source source,
                     const void *context) {
    json_write_member(out, key, "");
    rows_write(out, FORMAT_JSON, count, source, context);
}

void json_write_indices(FILE *out, const char *key, const uint32_t *indices, uint32_t count,
                        uint32_t below) {
    const char *separator = "";
    json_write_member(out, key, "[");
    for (uint32_t i = 0; i < count; i++) {
        if (indices[i] < below) {
            fprintf(out, "%s%" PRIu32, separator, indices[i]);
            separator = ", ";
        }
    }
    fputc(']', out);
}

void json_write_object(FILE *out, const char *key, const result_row *row) {
    json_write_member(out, key, "{");
    row_write_members(out, row);
    fputc('}', out);
}

static size_t cell_width(const row_cell *cell) {
    return cell->kind == CELL_TEXT ? write_printable(NULL, cell->text)
                                   : strlen(spell(cell, FORMAT_TABLE).text);
}

/* In a table, a first column of text is flush left and all else flush right. */
static void write_line(FILE *out, data_format format, const result_row *row, const size_t *widths,
                       bool heading) {
    for (size_t i = 0; i < row->count; i++) {
        const row_cell name = {.kind = CELL_TEXT, .text = row->cells[i].name};
        const row_cell *cell = heading ? &name : &row->cells[i];
        const size_t width = cell_width(cell);
        const int padding =
            format == FORMAT_TABLE && widths[i] > width ? (int)(widths[i] - width) : 0;
        const bool flush_left = i == 0 && row->cells[i].kind == CELL_TEXT;
        if (i > 0) {
            fputs(format == FORMAT_TABLE ? "  " : ",", out);
        }
        fprintf(out, "%*s", flush_left ? 0 : padding, "");
        write_cell(out, format, cell);
        fprintf(out, "%*s", flush_left ? padding : 0, "");
    }
    fputc('\n', out);
}

static const result_row *fetch_row(row_source source, const void *context, size_t index,
                                   result_row *row) {
    row->count = 0;
    source(context, index, row);
    return row;
}

row_layout rows_lay_out(size_t count, row_source source, const void *context) {
    row_layout layout = {{0}};
    result_row row;
    for (size_t index = 0; index < count || index == 0; index++) {
        fetch_row(source, context, index, &row);
        for (size_t i = 0; i < row.count; i++) {
            const size_t name = strlen(row.cells[i].name);
            const size_t value = cell_width(&row.cells[i]);
            layout.widths[i] = MAX(layout.widths[i], MAX(name, value));
        }
    }
    return layout;
}

void rows_write_one(FILE *out, data_format format, const row_layout *layout, size_t index,
                    row_source source, const void *context) {
    result_row row;
    fetch_row(source, context, index, &row);
    if (index == 0) {
        write_line(out, format, &row, layout->widths, true);
    }
    write_line(out, format, &row, layout->widths, false);
}

void rows_write(FILE *out, data_format format, size_t count, row_source source,
                const void *context) {
    result_row row;
    if (format == FORMAT_JSON) {
        fputc('[', out);
        for (size_t index = 0; index < count; index++) {
            fputs(index ? ",\n  {" : "\n  {", out);
            row_write_members(out, fetch_row(source, context, index, &row));
            fputc('}', out);
        }
        fputc(']', out);
        return;
    }
    const row_layout layout = rows_lay_out(count, source, context);
    if (count == 0) {
        write_line(out, format, fetch_row(source, context, 0, &row), layout.widths, true);
    }
    for (size_t index = 0; index < count; index++) {
        rows_write_one(out, format, &layout, index, source, context);
    }
}
