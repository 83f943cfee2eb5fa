/* Where results go. A regular file is replaced atomically, behind any symbolic links; devices
 * and FIFOs are written directly. A null path, or "-", is standard output. */
#ifndef POLARCONS_CLI_OUTPUT_OUTPUT_H
#define POLARCONS_CLI_OUTPUT_OUTPUT_H

#include "cli/options/arguments.h"
#include "cli/output/temporary.h"
#include "format/rows.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    const char *name;           /* for messages */
    char target[PATH_CAPACITY]; /* the file to replace; empty when writing directly */
} output;

/* Ends the program if an output cannot be written, or would overwrite another output or an
 * input. */
void output_check_all(const arguments *args);

/* Whether writing to `path` would replace this input. Either may be null. */
bool output_replaces(const char *path, const char *input);

/* False with errno. */
bool output_try_open(output *out, const char *path);
bool output_try_close(output *out);

/* These end the program when they fail. */
FILE *output_open(output *out, const char *path);
void output_flush(output *out);
void output_close(output *out);

typedef void (*result_writer)(FILE *out, data_format format, const void *result);
/* output_report writes JSON to --report, if that was given. output_result writes `format` to -o or
 * standard output. output_publish does both. */
void output_report(const arguments *args, result_writer writer, const void *result);
void output_result(const arguments *args, data_format format, result_writer writer,
                   const void *result);
void output_publish(const arguments *args, data_format format, result_writer writer,
                    const void *result);

/* Whether the result goes to standard output, and nothing else does. */
bool output_has_stdout_alone(const arguments *args);
/* Lets a reader see the end of standard output while the program goes on. */
void output_end_stdout(void);

/* Rows that are shown as soon as each is finished. */
typedef struct {
    const arguments *args;
    data_format format;
    row_layout layout;
    row_source source;
    const void *context;
} row_stream;

/* Whether the streamed rows are the command's result, which then need not be written again. */
bool row_stream_is_result(const row_stream *stream);

/* Shows a row: on standard output if the rows are the result, and otherwise on standard error. */
void row_stream_show(const row_stream *stream, size_t index);

#endif
