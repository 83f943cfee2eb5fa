/* Writes frames for a test bench: simulate --failures and simulate --vectors. */
#include "cli/commands/frames.h"

#include "cli/options/setup.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { USUAL_FRAMES = 100, BATCH_LLRS = 1 << 23 };

static void check_option(const arguments *args, const simulation *run, option_id id) {
    const char *name = option_table[id].name;
    if (!given(args, id)) {
        return;
    }
    if (run->point_count > 1) {
        refuse("%s takes one channel point, not %zu; run it for each", name, run->point_count);
    }
    forbid(args, OPTION_SHARD,
           phrase_of("does not go with %s; give each run its own --seed", name).text);
    require_job(POLARCONS_TO_FIND_FRAMES, &run->record);
}

void vectors_check(const arguments *args, const simulation *run) {
    check_option(args, run, OPTION_FAILURES);
    check_option(args, run, OPTION_VECTORS);
}

typedef struct {
    const run_record *record;
    const polarcons_code *code;
    const polarcons_channel *channel;
    bool has_decisions;
    uint64_t wanted; /* of each kind */
    size_t capacity;
    uint8_t *sent, *decided, *passed;
    float *llrs;
    float *recovered; /* of one frame */
    output out;
} frame_file;

static void write_bits(FILE *out, const uint8_t *bits, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        fputc('0' + bits[i], out);
    }
}

/* Nine significant digits read back as exactly the same float. */
static void write_input(const frame_file *file, const float *llrs) {
    const run_record *record = file->record;
    if (!file->has_decisions || record->decoder.arithmetic != POLARCONS_FIXED) {
        for (uint32_t i = 0; i < record->shape.length; i++) {
            fprintf(file->out.stream, " %.9g", (double)llrs[i]);
        }
        return;
    }
    require(polarcons_frames_recover(file->code, &record->decoder, 1, llrs, file->recovered));
    for (uint32_t i = 0; i < shape_recovered_length(&record->shape); i++) {
        fprintf(file->out.stream, " %d",
                (int)ldexpf(file->recovered[i], (int)record->decoder.fraction_bits));
    }
}

static void write_batch(frame_file *file, size_t count) {
    const run_record *record = file->record;
    const uint32_t bits = record->shape.message_bits;
    FILE *out = file->out.stream;
    if (file->has_decisions) {
        require(polarcons_frames_decode_checked(file->code, &record->decoder, &record->options,
                                                count, file->llrs, file->decided, file->passed));
    }
    progress_clear();
    for (size_t i = 0; i < count; i++) {
        write_bits(out, file->sent + i * bits, bits);
        if (file->has_decisions) {
            fputc(' ', out);
            write_bits(out, file->decided + i * bits, bits);
            fputs(file->passed[i] ? " ok" : " fail", out);
        }
        write_input(file, file->llrs + i * record->shape.length);
        fputc('\n', out);
    }
    output_flush(&file->out);
}

static uint64_t write_frames(frame_file *file, bool failing) {
    polarcons_options options = file->record->options;
    uint64_t written = 0;
    for (bool more = true; more && written < file->wanted; options.seed += UINT64_C(1) << 40) {
        const size_t asked = (size_t)MIN(file->wanted - written, file->capacity);
        size_t found = 0;
        require((failing ? polarcons_failures_find : polarcons_successes_find)(
            file->code, &file->record->decoder, file->channel, &options, asked, file->sent,
            file->llrs, &found));
        write_batch(file, found);
        written += found;
        more = found == asked;
    }
    return written;
}

static void write_file(frame_file *file, const char *path, bool has_decisions) {
    file->has_decisions = has_decisions;
    output_open(&file->out, path);
    const uint64_t right = has_decisions ? write_frames(file, false) : file->wanted;
    const uint64_t wrong = write_frames(file, true);
    output_close(&file->out);
    const bool is_short = MIN(right, wrong) < file->wanted;
    (is_short ? warn : note)(
        "%s has %s%" PRIu64 " failing frames%s", file->out.name,
        has_decisions ? phrase_of("%" PRIu64 " frames that decode, and then ", right).text : "",
        wrong, is_short ? ", since sampling found no more" : "");
}

void vectors_write(const arguments *args, const simulation *run, const polarcons_code *code) {
    if (!given(args, OPTION_FAILURES) && !given(args, OPTION_VECTORS)) {
        return;
    }
    const run_record *record = &run->record;
    const polarcons_shape *shape = &record->shape;
    polarcons_channel *channel = channel_at(record, run->points[0].point);
    frame_file file = {.record = record, .code = code, .channel = channel};
    file.wanted = record->options.errors > 0 ? record->options.errors : USUAL_FRAMES;
    file.capacity = (size_t)MIN(file.wanted, BATCH_LLRS / shape->length);
    file.sent = allocate(file.capacity, 2 * (size_t)shape->message_bits + 1);
    file.decided = file.sent + file.capacity * shape->message_bits;
    file.passed = file.decided + file.capacity * shape->message_bits;
    file.llrs = allocate(file.capacity * shape->length, sizeof *file.llrs);
    file.recovered = allocate(shape_recovered_length(&record->shape), sizeof *file.recovered);
    for (option_id id = OPTION_FAILURES; id <= OPTION_VECTORS; id++) {
        if (given(args, id)) {
            write_file(&file, args->values[id].text, id == OPTION_VECTORS);
        }
    }
    polarcons_channel_destroy(channel);
    free(file.sent);
    free(file.llrs);
    free(file.recovered);
}
