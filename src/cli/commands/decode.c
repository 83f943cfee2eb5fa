#include "cli/commands/commands.h"
#include "cli/commands/frame_stream.h"
#include "cli/options/code_setup.h"
#include "cli/options/run_setup.h"
#include "cli/output/messages.h"

#include <stdlib.h>

enum { SHORTEST_SENT_RUN = 3 };

typedef struct {
    run_record record;
    polarcons_code *code;
    double *scratch;
    bool has_skipped;
} decoding;

/* Passes over the sent bits that start a line of simulate --failures. */
static bool skip_sent_bits(scanner *scan, const polarcons_shape *shape) {
    scanner rest = *scan;
    word found;
    if (!scan_word(&rest, &found) || found.length != shape->message_bits ||
        !word_is_digit_run(&found)) {
        return false;
    }
    const scanner llrs = rest;
    size_t count = 0;
    while (scan_word(&rest, &found)) {
        count++;
    }
    *scan = count == shape->length ? llrs : *scan;
    return count == shape->length;
}

static bool read_llrs(void *context, scanner *scan, void *llrs, problem *why) {
    decoding *job = context;
    /* A short run of digits may be one LLR too many. */
    if (job->record.shape.message_bits >= SHORTEST_SENT_RUN &&
        skip_sent_bits(scan, &job->record.shape) && !job->has_skipped) {
        job->has_skipped = true;
        note("line %zu starts with the sent bits, as in a file of --failures; decoding the LLRs "
             "after them",
             scan->line);
    }
    return list_read_llrs(scan, job->record.shape.length, job->scratch, llrs, why);
}

static void decode_batch(void *context, size_t count, const void *llrs, uint8_t *messages,
                         uint8_t *passed) {
    const decoding *job = context;
    require(polarcons_frames_decode_checked(job->code, &job->record.decoder, &job->record.options,
                                            count, llrs, messages, passed));
}

void run_decode(const arguments *args) {
    decoding job = {.has_skipped = false};
    job.code = code_load(args, args->operands[0], &job.record);
    const polarcons_shape *shape = &job.record.shape;
    setup_options(args, &job.record);
    job.record.options.progress = NULL; /* a stream has no known end */
    setup_decoder(args, &job.record, false);
    check_decoder(&job.record);
    if (shape->crc_bits == 0) {
        forbid(args, OPTION_STATUS,
               "says whether the CRC passed, and this code has none; name it with --crc");
    }
    job.scratch = allocate(shape->length, sizeof *job.scratch);
    frame_stream_run(args, &(frame_filter){shape->length * sizeof(float), shape->message_bits, &job,
                                           read_llrs, decode_batch});
    free(job.scratch);
    polarcons_code_destroy(job.code);
    record_release(&job.record);
}
