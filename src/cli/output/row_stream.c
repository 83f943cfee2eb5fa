#include "cli/output/output.h"

#include "cli/output/messages.h"

#include <errno.h>
#include <signal.h>

bool row_stream_is_result(const row_stream *stream) {
    return stream->format != FORMAT_JSON && output_has_stdout_alone(stream->args);
}

/* A reader that closes the pipe ends the run, unless --report or --plot is still to be written. */
static void write_to_stdout(const row_stream *stream, size_t index) {
    const bool has_files = given(stream->args, OPTION_REPORT) || given(stream->args, OPTION_PLOT);
    if (has_files) {
        (void)signal(SIGPIPE, SIG_IGN);
    }
    output out;
    rows_write_one(output_open(&out, NULL), stream->format, &stream->layout, index, stream->source,
                   stream->context);
    if (has_files && (fflush(stdout) != 0 || ferror(stdout)) && errno == EPIPE) {
        clearerr(stdout);
        return;
    }
    output_close(&out);
}

void row_stream_show(const row_stream *stream, size_t index) {
    if (row_stream_is_result(stream)) {
        write_to_stdout(stream, index);
    } else if (!given(stream->args, OPTION_QUIET)) {
        progress_clear();
        rows_write_one(stderr, FORMAT_TABLE, &stream->layout, index, stream->source,
                       stream->context);
    }
}
