/* Results as rows of named cells, so that a table, CSV and JSON always have the same columns. */
#ifndef POLARCONS_FORMAT_ROWS_H
#define POLARCONS_FORMAT_ROWS_H

#include "format/names.h"

#include <stdio.h>

typedef enum {
    CELL_TEXT,
    CELL_TRUTH,
    CELL_COUNT,
    CELL_RATE, /* a measured probability */
    CELL_DECIBELS,
    CELL_MEASURED, /* any other result */
    CELL_SETTING   /* an input: JSON keeps every digit, so that the run can be repeated */
} cell_kind;

typedef struct {
    const char *name;
    cell_kind kind;
    const char *text;
    uint64_t count;
    double number; /* NaN where there is none */
} row_cell;

enum { ROW_MAX_CELLS = 32 };

typedef struct {
    row_cell cells[ROW_MAX_CELLS];
    size_t count;
    phrase crc; /* the text of row_add_shape's cell */
} result_row;

void row_add(result_row *row, row_cell cell);
void row_add_text(result_row *row, const char *name, const char *text);
void row_add_truth(result_row *row, const char *name, bool truth);
void row_add_count(result_row *row, const char *name, uint64_t count);
void row_add_number(result_row *row, const char *name, cell_kind kind, double number);
void row_add_count_if(result_row *row, const char *name, bool known, uint64_t count);
/* n, k, crc and, if asked for, rate_match. */
void row_add_shape(result_row *row, const polarcons_shape *shape, bool with_rate_match);
/* nr, which is null without a chain. */
void row_add_chain(result_row *row, polarcons_nr_chain chain);

/* Adds the cells of row `index` to an empty row. Every row has the same columns. */
typedef void (*row_source)(const void *context, size_t index, result_row *row);

/* `format` is a table, CSV, or JSON: an array of objects. With no rows, the source is still
 * asked for row 0, which names the columns. */
void rows_write(FILE *out, data_format format, size_t count, row_source source,
                const void *context);
/* Writes a table or CSV whose rows arrive one at a time. rows_lay_out finds the column widths that
 * a source's rows need. rows_write_one writes one row, and the heading before row 0. */
typedef struct {
    size_t widths[ROW_MAX_CELLS];
} row_layout;
row_layout rows_lay_out(size_t count, row_source source, const void *context);
void rows_write_one(FILE *out, data_format format, const row_layout *layout, size_t index,
                    row_source source, const void *context);
/* "name": value, "name": value */
void row_write_members(FILE *out, const result_row *row);
/* These add members to a document's outermost object. `value` is a JSON value, or its start. */
void json_write_member(FILE *out, const char *key, const char *value);
void json_write_members(FILE *out, const result_row *row);
void json_write_modulation(FILE *out, const polarcons_shape *shape);
void json_write_rows(FILE *out, const char *key, size_t count, row_source source,
                     const void *context);
void json_write_object(FILE *out, const char *key, const result_row *row);
/* Leaves out the indices from `below` on. */
void json_write_indices(FILE *out, const char *key, const uint32_t *indices, uint32_t count,
                        uint32_t below);
/* Quoted and escaped as the format needs. */
void write_text(FILE *out, data_format format, const char *text);
/* Writes a user's text with control characters replaced, and returns its width. `out` may be
 * null. */
size_t write_printable(FILE *out, const char *text);

#endif
