#include "cli/commands/commands.h"
#include "cli/options/code_setup.h"
#include "cli/options/run_setup.h"
#include "cli/output/mask_output.h"
#include "cli/output/messages.h"
#include "cli/output/wording.h"
#include "cli/resume.h"
#include "format/design.h"
#include "format/digest.h"
#include "support/digits.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static void read_request(const arguments *args, const polarcons_family *family,
                         run_record *record) {
    record_start(record);
    record->shape.length = record->mask_length = record->sequence_length = family->length;
    record->shape.message_bits = family->least_message_bits;
    record->shape.crc_bits = family->crc_bits;
    record->shape.crc_polynomial = family->crc_polynomial;
    setup_decoding(args, record);
    setup_channel(args, record);
    if (!channel_has_point(record->channel)) {
        refuse("sequence varies the channel point with the rate, and a table has none; use "
               "construct for each size");
    }
}

static void build(const arguments *args, const polarcons_family *family, sequence_design *design) {
    run_record *record = &design->record;
    const uint64_t digest =
        digest_count(digest_record(HASH_START, record), family->shorter_lengths);
    polarcons_options options = record->options;
    options.checkpoint = resume_open(args, digest_count(digest, family->most_message_bits));
    const bool scored = !given(args, OPTION_QUIET) || given(args, OPTION_REPORT) ||
                        design->style.format == FORMAT_JSON;
    record->sequence = allocate(family->length, sizeof *record->sequence);
    design->order = allocate(family->length, sizeof *design->order);
    design->reports[0].size = sizeof design->reports[0];
    require(polarcons_sequence_design(family, &record->decoder, record->channel, &options,
                                      record->sequence, scored ? design->reports : NULL));
    polarcons_checkpoint_destroy(options.checkpoint);
    for (uint32_t i = 0; i < family->length; i++) {
        design->order[i] = record->sequence[family->length - 1 - i];
    }
    design->report_count = scored ? count_ones(family->length | family->shorter_lengths) : 0;
}

static void summarise_length(const polarcons_sequence_report *report) {
    const char *rival = report->rival == POLARCONS_5G ? "the 5G sequence" : "polarization weight";
    summarise("N = %" PRIu32 ", K = %" PRIu32 " to %" PRIu32 ": samples ranked %" PRIu32
              " bits, and %" PRIu32 " at the ends go by formula",
              report->length, report->least_message_bits, report->most_message_bits,
              report->length - report->formula_bits, report->formula_bits);
    if (isnan(report->mean_gain_db)) {
        summarise("  no size that was tried reaches the target, so there is no gain to give");
        return;
    }
    summarise("  mean gain over %s: %+.3f +- %.3f dB", rival, report->mean_gain_db,
              report->mean_margin_db);
    if (!isnan(report->worst_gain_db)) {
        summarise("  worst K found: %+.3f +- %.3f dB at K = %" PRIu32, report->worst_gain_db,
                  report->worst_margin_db, report->worst_message_bits);
    }
}

static void summarise_design(const sequence_design *design) {
    const run_record *record = &design->record;
    const phrase crc = crc_name(&record->shape);
    if (record->shape.crc_bits > 0 && design->style.format == FORMAT_AFF3CT) {
        note("warning: AFF3CT's default encoder is systematic, which with a CRC makes another "
             "code; run AFF3CT with --enc-no-sys --dec-implem NAIVE");
    }
    if (record->shape.crc_bits > 0 && mask_format_ranks(design->style.format)) {
        note("--format %s does not say that the sequence is made for a CRC; use it with --crc %s, "
             "or keep the JSON record (--report FILE)",
             format_names[design->style.format], crc.text);
    }
    summarise("A sequence for BLER %g with CRC %s under %s; fresh samples, 95 %% margins%s",
              record->options.target_bler, crc.text, phrase_conditions(record).text,
              channel_has_esn0(record->channel)
                  ? ""
                  : "; gains are those of AWGN channels of equal capacity");
    for (size_t i = 0; i < design->report_count; i++) {
        summarise_length(&design->reports[i]);
    }
}

static void write_design(FILE *out, data_format format, const void *design) {
    design_write(out, format, design);
}

void run_sequence(const arguments *args) {
    const polarcons_family family = family_from(args);
    sequence_design design = {.style = mask_style_from(args, FORMAT_SEQUENCE)};
    read_request(args, &family, &design.record);
    build(args, &family, &design);
    output_publish(args, design.style.format, write_design, &design);
    summarise_design(&design);
    free(design.order);
    record_release(&design.record);
}
