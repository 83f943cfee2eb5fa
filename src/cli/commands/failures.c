#include "cli/commands/failures.h"

#include "cli/options/run_setup.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"

#include <inttypes.h>
#include <stdlib.h>

enum { USUAL_FRAMES = 100, BATCH_LLRS = 1 << 23 };

void failures_check(const arguments *args, const simulation *run) {
    if (run->point_count > 1) {
        refuse("--failures takes one channel point, not %zu; run it for each", run->point_count);
    }
    forbid(args, OPTION_SHARD, "does not go with --failures; give each run its own --seed");
    if (run->record.mask_length > POLARCONS_MAX_SAMPLED_LENGTH) {
        refuse("--failures samples, and so takes masks of up to %u bits; this has %" PRIu32,
               POLARCONS_MAX_SAMPLED_LENGTH, run->record.mask_length);
    }
}

/* Nine digits bring every float back as it was. */
static void write_frame(FILE *out, const polarcons_shape *shape, const uint8_t *message,
                        const float *llrs) {
    for (uint32_t i = 0; i < shape->message_bits; i++) {
        fputc('0' + message[i], out);
    }
    for (uint32_t i = 0; i < shape->length; i++) {
        fprintf(out, " %.9g", (double)llrs[i]);
    }
    fputc('\n', out);
}

void failures_write(const arguments *args, const simulation *run, const polarcons_code *code) {
    const run_record *record = &run->record;
    const polarcons_shape *shape = &record->shape;
    const uint64_t wanted = record->options.errors > 0 ? record->options.errors : USUAL_FRAMES;
    const size_t room = BATCH_LLRS / shape->length;
    const size_t batch = wanted < room ? (size_t)wanted : room;
    uint8_t *messages = allocate(batch, shape->message_bits);
    float *llrs = allocate(batch * shape->length, sizeof *llrs);
    polarcons_channel *channel = channel_at(record, run->points[0].point);
    polarcons_options options = record->options;
    output out;
    output_open(&out, args->values[OPTION_FAILURES].text);
    uint64_t written = 0;
    for (bool more = true; more && written < wanted; options.seed += UINT64_C(1) << 40) {
        const size_t asked = wanted - written < batch ? (size_t)(wanted - written) : batch;
        size_t found = 0;
        require(polarcons_failures_find(code, &record->decoder, channel, &options, asked, messages,
                                        llrs, &found));
        progress_clear();
        for (size_t i = 0; i < found; i++) {
            write_frame(out.stream, shape, messages + i * shape->message_bits,
                        llrs + i * shape->length);
        }
        output_flush(&out);
        written += found;
        more = found == asked;
    }
    output_close(&out);
    note("%s%s has %" PRIu64 " failing frames%s", written < wanted ? "warning: " : "", out.name,
         written, written < wanted ? ", since sampling found no more" : "");
    polarcons_channel_destroy(channel);
    free(messages);
    free(llrs);
}
