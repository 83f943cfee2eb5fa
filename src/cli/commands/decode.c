#include "cli/commands/commands.h"
#include "cli/commands/frame_stream.h"
#include "cli/options/code_setup.h"
#include "cli/options/run_setup.h"
#include "cli/output/messages.h"

#include <stdlib.h>

typedef struct {
    run_record record;
    polarcons_code *code;
    double *scratch;
} decoding;

static bool read_llrs(void *context, scanner *scan, void *llrs, problem *why) {
    const decoding *job = context;
    return list_read_llrs(scan, job->record.shape.length, job->scratch, llrs, why);
}

static void decode_batch(void *context, size_t count, const void *llrs, uint8_t *messages) {
    const decoding *job = context;
    require(polarcons_frames_decode(job->code, &job->record.decoder, &job->record.options, count,
                                    llrs, messages));
}

void run_decode(const arguments *args) {
    decoding job;
    job.code = code_load(args, args->operands[0], &job.record);
    const polarcons_shape *shape = &job.record.shape;
    setup_options(args, &job.record);
    job.record.options.progress = NULL; /* a stream has no known end */
    setup_decoder(args, &job.record, false);
    check_decoder(&job.record);
    job.scratch = allocate(shape->length, sizeof *job.scratch);
    frame_stream_run(args, &(frame_filter){shape->length * sizeof(float), shape->message_bits, &job,
                                           read_llrs, decode_batch});
    free(job.scratch);
    polarcons_code_destroy(job.code);
    record_release(&job.record);
}
