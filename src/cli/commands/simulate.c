#include "cli/commands/commands.h"
#include "cli/exec/program.h"
#include "cli/input.h"
#include "cli/options/code_setup.h"
#include "cli/options/run_setup.h"
#include "cli/output/messages.h"
#include "cli/output/output.h"
#include "cli/output/sweep.h"
#include "cli/output/wording.h"
#include "format/digest.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_FRAMES = 100, BATCH_LLRS = 1 << 23 };

/* Refuses a run that cannot give the frames of --failures. */
static void failures_check(const arguments *args, const simulation *run) {
    if (run->point_count > 1) {
        refuse("--failures takes one channel point, not %zu; run it for each", run->point_count);
    }
    if (run->record.shape.multilevel) {
        refuse("--failures writes LLRs, and a multilevel code's depend on each path's decisions; "
               "drop it");
    }
    forbid(args, OPTION_SHARD, "does not go with --failures; give each run its own --seed");
    if (run->record.mask_length > POLARCONS_MAX_SAMPLED_LENGTH) {
        refuse("--failures samples, and so takes masks of up to %u bits; this has %" PRIu32,
               POLARCONS_MAX_SAMPLED_LENGTH, run->record.mask_length);
    }
}

static void setup_shard(const arguments *args, simulation *run) {
    const char *text = args->values[OPTION_SHARD].text;
    const char *slash = strchr(text, '/');
    polarcons_options *options = &run->record.options;
    if (!slash || number_read_count(text, (size_t)(slash - text), &run->shard_index) != NUMBER_OK ||
        number_read_count(slash + 1, strlen(slash + 1), &run->shard_count) != NUMBER_OK ||
        run->shard_index >= run->shard_count || run->shard_count > SIMULATION_MAX_SHARDS) {
        refuse("--shard %s is not I/COUNT, with I from 0 to COUNT - 1 and COUNT up to %d; write it "
               "like 0/8",
               text, SIMULATION_MAX_SHARDS);
    }
    if (given(args, OPTION_ESTIMATOR) && options->estimator != POLARCONS_COUNT) {
        refuse("--shard splits only a counting run; use --estimator count");
    }
    if (!given(args, OPTION_MAX_FRAMES)) {
        refuse("--shard splits a fixed number of frames; add --max-frames COUNT");
    }
    if (given(args, OPTION_ERRORS) && options->errors < options->max_frames) {
        refuse("--errors cannot stop a --shard early, since it does not see the others' errors; "
               "drop it");
    }
    options->estimator = POLARCONS_COUNT;
    options->errors = UINT64_MAX;
    options->first_frame = shard_first_frame(run->max_frames, run->shard_index, run->shard_count);
    options->max_frames =
        shard_first_frame(run->max_frames, run->shard_index + 1, run->shard_count) -
        options->first_frame;
}

static void setup_run(const arguments *args, simulation *run) {
    run_record *record = &run->record;
    setup_decoding(args, record);
    setup_channel(args, record);
    double points[SIMULATION_MAX_POINTS];
    run->point_count = setup_points(args, record, false, points, SIMULATION_MAX_POINTS);
    record->has_point = false;
    run->points = allocate(run->point_count, sizeof *run->points);
    for (size_t i = 0; i < run->point_count; i++) {
        run->points[i] = (measured_point){points[i], {.size = sizeof(polarcons_bler)}, NAN};
    }
    run->has_work = given(args, OPTION_WORK);
    run->max_frames = record->options.max_frames;
    if (given(args, OPTION_FAILURES)) {
        failures_check(args, run);
    }
    if (given(args, OPTION_SHARD)) {
        setup_shard(args, run);
    }
    check_estimator(args, record);
    const polarcons_estimator estimator = record->options.estimator;
    if (given(args, OPTION_MAX_UNDETECTED)) {
        require_margin(&record->decoder, "--max-undetected", "drop it");
    }
    if (record->shape.crc_bits == 0 || decoder_type_of(&record->decoder)->retries ||
        estimator == POLARCONS_COUNT || estimator == POLARCONS_SOFT) {
        forbid(args, OPTION_MAX_UNDETECTED,
               "applies only to sc or scl with a CRC, under --estimator auto, rare or temper; drop "
               "it");
    }
    if (estimator == POLARCONS_SOFT && !decoder_type_of(&record->decoder)->has_soft_bler) {
        refuse("--estimator soft has no form for %s; use --estimator auto, or --decoder sc for its "
               "first pass",
               decoder_names[record->decoder.kind]);
    }
}

/* A bare mask has neither CRC nor decoder, and the defaults may not be what it was built for. */
static void announce(const arguments *args, const run_record *record) {
    const bool is_bare = !record->from_json && record->shape.nr == POLARCONS_CHAIN_NONE;
    const bool lacks_crc = is_bare && !given(args, OPTION_CRC);
    const bool lacks_decoder =
        is_bare && !given(args, OPTION_DECODER) && !given(args, OPTION_LIST_SIZE);
    const phrase encoding = phrase_encoding(record);
    note("simulating %s%s%s%s under %s%s", phrase_code(&record->shape).text,
         *encoding.text ? ", " : "", encoding.text, lacks_crc ? ", with no --crc," : "",
         phrase_conditions(record).text,
         lacks_decoder ? "; -L or --decoder chooses another decoder" : "");
    warn_of_long_count(record);
}

static void measure(const simulation *run, const polarcons_code *code,
                    const polarcons_options *options, measured_point *point) {
    polarcons_bler *bler = &point->bler;
    sweep_measure_work(run, code, point);
    /* To the library, 0 frames would mean its default. */
    if (run->shard_count > 0 && options->max_frames == 0) {
        bler->estimator = POLARCONS_COUNT;
        bler->stop = POLARCONS_FRAME_LIMIT;
        bler->bler = bler->path_loss = bler->path_selection = bler->undetected = NAN;
        bler->ber = NAN;
        bler->high = bler->undetected_high = bler->ber_high = 1;
        return;
    }
    polarcons_channel *channel = channel_at(&run->record, point->point);
    require(polarcons_bler_estimate(code, &run->record.decoder, channel, options, bler));
    polarcons_channel_destroy(channel);
    if (run->shard_count == 0) {
        note_stop(&run->record, point->point, bler);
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

/* Frames that the decoder gets wrong, for a test bench. */
static void failures_write(const arguments *args, const simulation *run,
                           const polarcons_code *code) {
    const run_record *record = &run->record;
    const polarcons_shape *shape = &record->shape;
    const uint64_t wanted = record->options.errors > 0 ? record->options.errors : USUAL_FRAMES;
    const size_t batch = (size_t)MIN(wanted, BATCH_LLRS / shape->length);
    uint8_t *messages = allocate(batch, shape->message_bits);
    float *llrs = allocate(batch * shape->length, sizeof *llrs);
    polarcons_channel *channel = channel_at(record, run->points[0].point);
    polarcons_options options = record->options;
    output out;
    output_open(&out, args->values[OPTION_FAILURES].text);
    uint64_t written = 0;
    for (bool more = true; more && written < wanted; options.seed += UINT64_C(1) << 40) {
        const size_t asked = (size_t)MIN(wanted - written, batch);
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

void run_simulate(const arguments *args) {
    simulation run = {0};
    polarcons_code *code = code_load(args, args->operands[0], &run.record);
    setup_run(args, &run);
    const char *name = input_name(args->operands[0]);
    labels_apply(args, &name, 1);
    const uint64_t digest = digest_points(digest_record(HASH_START, &run.record), &run);
    polarcons_options options = run.record.options;
    options.checkpoint = resume_open(args, digest);
    announce(args, &run.record);
    warn_of_symmetry(name, &run.record, code);
    const row_stream rows = sweep_rows(args, &run);
    bool warned = false;
    for (size_t i = 0; i < run.point_count; i++) {
        progress_step(i, run.point_count);
        measure(&run, code, &options, &run.points[i]);
        if (run.point_count > 1) {
            row_stream_show(&rows, i);
        }
        warned = warned || warn_of_unused_errors(args, &run.points[i].bler);
    }
    polarcons_checkpoint_destroy(options.checkpoint);
    if (given(args, OPTION_FAILURES)) {
        failures_write(args, &run, code);
    }
    program_finish();
    if (options.estimator == POLARCONS_SOFT) {
        note("the soft estimate is close to the BLER but is not the BLER%s; --estimator auto "
             "measures that",
             decoder_type_of(&run.record.decoder)->has_list ? ", and it covers path loss only"
                                                            : "");
    }
    sweep_publish(&rows, run.point_count > 1, code, name);
    polarcons_code_destroy(code);
    simulation_release(&run);
}
