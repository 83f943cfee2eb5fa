/* Rows that are shown as soon as each is finished. */
#ifndef POLARCONS_CLI_OUTPUT_ROW_STREAM_H
#define POLARCONS_CLI_OUTPUT_ROW_STREAM_H

#include "cli/options/arguments.h"
#include "format/rows.h"

typedef struct {
    const arguments *args;
    data_format format;
    row_layout layout;
    row_source source;
    const void *context;
} row_stream;

/* Whether the rows are the result, which then needs no other writing. */
bool row_stream_is_result(const row_stream *stream);

/* On standard output if so, and else on standard error. */
void row_stream_show(const row_stream *stream, size_t index);

#endif
