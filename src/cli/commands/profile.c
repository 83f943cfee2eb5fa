#include "cli/commands/commands.h"
#include "cli/options/setup.h"
#include "cli/output/mask_output.h"
#include "cli/output/messages.h"
#include "cli/output/wording.h"
#include "format/digest.h"
#include "format/plot/plot.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    run_record record;
    mask_style style;
    const option_value *gamma;
    double *probabilities;
    polarcons_bler total;
    /* `chosen` marks the information bits at or above gamma, and `indices` lists them. For a plot,
     * the other information bits follow in `indices`. */
    uint8_t *chosen;
    uint32_t *indices;
    uint32_t count, other_count;
} bit_profile;

static void bit_row(const void *context, size_t index, result_row *row) {
    const bit_profile *profile = context;
    row_add_count(row, "index", profile->indices[index]);
    row_add_number(row, "probability", CELL_RATE, profile->probabilities[profile->indices[index]]);
}

static void other_bit_row(const void *context, size_t index, result_row *row) {
    bit_row(context, ((const bit_profile *)context)->count + index, row);
}

static void write_json(FILE *out, const bit_profile *profile) {
    record_write_start(out, &profile->record);
    record_write_conditions(out, &profile->record);
    if (profile->gamma->text) {
        json_write_member(out, "gamma", number_exact(profile->gamma->real).text);
    }
    result_row total = {0};
    row_add_number(&total, "sum", CELL_RATE, profile->total.bler);
    row_add_number(&total, "low", CELL_RATE, profile->total.low);
    row_add_number(&total, "high", CELL_RATE, profile->total.high);
    row_add_text(&total, "estimator", estimator_names[profile->total.estimator]);
    row_add_count(&total, "frames", profile->total.frames);
    row_add_text(&total, "stop", stop_names[profile->total.stop]);
    json_write_object(out, "total", &total);
    json_write_rows(out, "bits", profile->count, bit_row, profile);
    if (profile->other_count > 0) {
        json_write_rows(out, "bits_below_gamma", profile->other_count, other_bit_row, profile);
    }
    record_write_end(out);
}

static void write_profile(FILE *out, data_format format, const void *context) {
    const bit_profile *profile = context;
    if (format == FORMAT_JSON) {
        write_json(out, profile);
    } else if (format == FORMAT_INFO) {
        const run_record set = {.mask = profile->chosen,
                                .mask_length = profile->record.mask_length};
        mask_write(out, &profile->style, &set, NULL);
    } else {
        rows_write(out, format, profile->count, bit_row, profile);
    }
}

static void estimate(const arguments *args, const polarcons_code *code, bit_profile *profile) {
    const run_record *record = &profile->record;
    polarcons_channel *channel = channel_at(record, record->point);
    polarcons_options options = record->options;
    options.checkpoint = resume_open(args, digest_record(HASH_START, record));
    profile->probabilities = allocate(record->mask_length, sizeof *profile->probabilities);
    require(polarcons_profile_estimate(code, &record->decoder, channel, &options,
                                       profile->probabilities, &profile->total));
    polarcons_checkpoint_destroy(options.checkpoint);
    polarcons_channel_destroy(channel);
    note_stop(record, record->point, &profile->total);
    warn_of_unused_errors(args, &profile->total);
}

static void choose_bits(bit_profile *profile) {
    const run_record *record = &profile->record;
    profile->chosen = allocate(record->mask_length, 1);
    profile->indices = allocate(record->mask_length, sizeof *profile->indices);
    for (uint32_t i = 0; i < record->mask_length; i++) {
        if (record->mask[i] && profile->probabilities[i] >= profile->gamma->real) {
            profile->chosen[i] = 1;
            profile->indices[profile->count++] = i;
        }
    }
}

/* A decoder that retries has no profile of its own. This substitutes the decoder that is
 * profiled. */
static run_record as_profiled(const run_record *record) {
    run_record shown = *record;
    shown.decoder = decoder_as(decoder_type_of(&record->decoder)->traced, record->decoder).settings;
    return shown;
}

/* A list decoder's odds are clipped at e^-30 in every frame. A mean below twice that value mostly
 * reflects the clipping. */
static double resolution_of(const polarcons_decoder *decoder) {
    return decoder_type_of(decoder)->has_list ? 2 * exp(-30) : 0;
}

static void summarise_clip(const bit_profile *profile) {
    const double resolution = resolution_of(&profile->record.decoder);
    uint32_t clipped = 0;
    for (uint32_t i = 0; i < profile->count; i++) {
        const double probability = profile->probabilities[profile->indices[i]];
        clipped += probability > 0 && probability < resolution;
    }
    if (clipped > 0) {
        summarise("%" PRIu32 " of the figures lie below %.1e, where a list's estimate is clipped; "
                  "they say only that the chance is small",
                  clipped, resolution);
    }
}

/* Appends the information bits below gamma, which are needed only with --plot. */
static void list_other_bits(bit_profile *profile) {
    for (uint32_t i = 0; i < profile->record.mask_length; i++) {
        if (profile->record.mask[i] && !profile->chosen[i]) {
            profile->indices[profile->count + profile->other_count++] = i;
        }
    }
}

static void draw(const char *path, const bit_profile *profile) {
    const run_record *record = &profile->record;
    const run_record shown = as_profiled(record);
    const phrase title = phrase_of("%s at %s", phrase_run(&shown).text,
                                   phrase_point(record->channel, record->point).text);
    const plot_profile plot = {title.text, profile->probabilities, record->mask_length,
                               profile->gamma->real, resolution_of(&record->decoder)};
    output out;
    plot_profile_write(output_open(&out, path), &plot);
    output_close(&out);
}

void run_profile(const arguments *args) {
    bit_profile profile = {
        .style = mask_style_from(args, given(args, OPTION_GAMMA) ? FORMAT_INFO : FORMAT_TABLE),
        .gamma = &args->values[OPTION_GAMMA],
        .total = {.size = sizeof profile.total}};
    run_record *record = &profile.record;
    if (profile.style.format == FORMAT_INFO && !given(args, OPTION_GAMMA)) {
        refuse("--format info lists the bits above a threshold; add --gamma G");
    }
    polarcons_code *code = code_load(args, args->operands[0], record);
    setup_decoding(args, record);
    setup_channel(args, record);
    require_job(POLARCONS_TO_ESTIMATE_PROFILE, record);
    check_estimator(args, record);
    setup_point(args, record, false);
    note_mask_of_block(&record->shape);
    if (decoder_type_of(&record->decoder)->retries) {
        const run_record shown = as_profiled(record);
        note("this is the profile of %s, which %s runs %s", phrase_decoder(&shown.decoder).text,
             decoder_names[record->decoder.kind],
             decoder_takes(&record->decoder, SETTING_FLIPS) ? "before any flip" : "when SC fails");
    }
    warn_of_long_count(record);
    estimate(args, code, &profile);
    choose_bits(&profile);
    if (given(args, OPTION_PLOT)) {
        list_other_bits(&profile);
    }
    output_publish(args, profile.style.format, write_profile, &profile);
    if (given(args, OPTION_PLOT)) {
        draw(args->values[OPTION_PLOT].text, &profile);
    }
    summarise("the probabilities sum to %.2e (95 %% interval %.2e to %.2e): a soft estimate, not "
              "the BLER",
              profile.total.bler, profile.total.low, profile.total.high);
    summarise_clip(&profile);
    if (given(args, OPTION_GAMMA)) {
        summarise("%" PRIu32 " of %" PRIu32 " information bits are at or above %g", profile.count,
                  mask_weight(record->mask, record->mask_length), profile.gamma->real);
    }
    free(profile.probabilities);
    free(profile.chosen);
    free(profile.indices);
    polarcons_code_destroy(code);
    record_release(record);
}
