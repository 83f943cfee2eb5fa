#include "cli/output/summary.h"

#include "cli/options/run_setup.h"
#include "cli/output/messages.h"
#include "cli/output/wording.h"

#include <inttypes.h>
#include <math.h>

static void write_code(const run_record *record) {
    const polarcons_shape *shape = &record->shape;
    summarise("code      %s by %s", phrase_code(shape).text, method_names[record->options.method]);
    if (phrase_encoding(record).text[0] != '\0') {
        summarise("encoding  %s", phrase_encoding(record).text);
    }
    if (searches_parity(record) && !record_has_parity(record)) {
        summarise("encoding  0 parity bits with 0 sources: none helped measurably");
    }
    if (shape->nr != POLARCONS_CHAIN_NONE) {
        summarise("pattern   from a mother code of %" PRIu32, record->mask_length);
    } else if (shape->rate_match != POLARCONS_MATCH_NONE) {
        summarise("pattern   --rate-match %s, from a mother code of %" PRIu32,
                  rate_match_names[shape->rate_match], record->mask_length);
    }
}

static void write_crc(const run_record *record, const polarcons_bler *estimate) {
    const crc_spelling crc = crc_name(&record->shape);
    if (record->shape.crc_bits == 0 && !record->options.search_crc) {
        return;
    }
    if (!estimate) {
        summarise("CRC       --crc %s", crc.text);
    } else if (record->shape.crc_bits == 0) {
        summarise("CRC       --crc none, so every error goes undetected");
    } else if (estimate->undetected > 0) {
        summarise("CRC       --crc %s; undetected error rate %.2e, at most %.2e", crc.text,
                  estimate->undetected, estimate->undetected_high);
    } else {
        summarise("CRC       --crc %s; undetected error rate at most %.2e", crc.text,
                  estimate->undetected_high);
    }
}

static void write_bler(const run_record *record, const polarcons_bler *estimate) {
    const phrase point = phrase_point(record->channel, record->point);
    const char *channel = phrase_channel(record->channel);
    summarise("decoder   %s", phrase_decoder(&record->decoder).text);
    if (record->channel == POLARCONS_TABLE) {
        summarise("channel   a table of %" PRIu32 " outputs", record->table->outputs);
    } else {
        summarise("channel   %s, %s", channel, point.text);
    }
    if (estimate->bler > 0 && estimate->stop != POLARCONS_FLOOR) {
        summarise("BLER      %.2e (95 %% interval %.2e to %.2e)%s", estimate->bler, estimate->low,
                  estimate->high,
                  estimate->stop == POLARCONS_FRAME_LIMIT ? "; the frame limit came first" : "");
    } else {
        summarise("BLER      at most %.2e (95 %% bound); too few errors to resolve it",
                  estimate->high);
    }
}

typedef struct {
    const char *name;
    double bler, gain, margin;
    bool beaten, better;
} rival;

static void write_gain(rival other) {
    const bool in_decibels = isfinite(other.gain) && isfinite(other.margin);
    if (!other.beaten && !other.better) {
        summarise("gain      no measurable gain over %s (its BLER: %.2e)", other.name, other.bler);
    } else if (in_decibels) {
        summarise("%s      %.2f +/- %.2f dB %s %s (its BLER: %.2e)", other.better ? "loss" : "gain",
                  fabs(other.gain), other.margin, other.better ? "against" : "over", other.name,
                  other.bler);
    } else {
        summarise("%s errors than %s (its BLER: %.2e)",
                  other.better ? "loss      more" : "gain      fewer", other.name, other.bler);
    }
}

static void write_plain_rival(const run_record *record, const polarcons_report *report) {
    char name[96] = "the best code met without parity bits or a CRC";
    if (report->plain_crc_bits > 0) {
        snprintf(name, sizeof name,
                 "the best code met without parity bits, with %s %" PRIu32 "-bit CRC",
                 report->plain_crc_bits == record->shape.crc_bits ? "this" : "its own",
                 report->plain_crc_bits);
    }
    write_gain((rival){name, report->plain_bler, report->plain_gain_db,
                       report->plain_gain_margin_db, report->beats_plain, report->loses_to_plain});
}

static void write_rivals(const run_record *record, const polarcons_report *report) {
    const polarcons_shape *shape = &record->shape;
    if (!isnan(report->plain_bler) && record_has_parity(record)) {
        write_plain_rival(record, report);
    }
    char name[64];
    snprintf(name, sizeof name, "the best classical code, --method %s",
             method_names[report->classical_method]);
    write_gain((rival){name, report->classical_bler, report->classical_gain_db,
                       report->classical_gain_margin_db, report->beats_classical,
                       report->loses_to_classical});
    const polarcons_nr_chain chain = polarcons_shape_nr_chain(shape);
    snprintf(name, sizeof name, "%s%s%s", nr_rival_name(shape), chain ? ", --nr " : "",
             chain ? chain_names[chain] : "");
    if (!isnan(report->nr_bler)) {
        write_gain((rival){name, report->nr_bler, report->nr_gain_db, report->nr_gain_margin_db,
                           report->beats_nr, report->loses_to_nr});
    } else if (phrase_nr_difference(shape)) {
        summarise("5G        not compared: %s", phrase_nr_difference(shape));
    }
    if (report->loses_to_nr && chain && phrase_nr_difference(shape)) {
        summarise("advice    take that chain, or try %s",
                  record->options.search_parity ? "--effort thorough"
                                                : "--parity auto with --rate-match auto");
    } else if (report->loses_to_nr && (record_has_parity(record) || shape->systematic)) {
        summarise("advice    that rival is a plain code; try without --parity or --systematic");
    } else if (report->loses_to_nr && !record->search_rate_match &&
               shape->rate_match != POLARCONS_MATCH_5G) {
        summarise("advice    that rival has 5G's rate matching; --rate-match 5g starts from it");
    } else if (report->loses_to_nr || report->loses_to_classical) {
        summarise("advice    take the rival's mask, or search for longer with --effort thorough");
    }
}

static void write_report(const run_record *record, const polarcons_report *report) {
    if (record->options.target_bler > 0 && record->has_point) {
        summarise("target    BLER %g is reached at %s (95 %% interval %.4g to %.4g)",
                  record->options.target_bler, phrase_point(record->channel, report->point).text,
                  report->point_low, report->point_high);
        if (!method_is_sampled(record->options.method) && isfinite(report->design_point)) {
            summarise("design    %s", phrase_point(record->channel, report->design_point).text);
        }
    }
    if (!isnan(report->classical_bler)) {
        write_rivals(record, report);
    }
    if (record->options.search_parity && isfinite(report->limit_gap_db)) {
        const bool past = report->limit_gap_db < 0;
        summarise("limit     %.2f dB %s the normal approximation to the best (%" PRIu32 ",%" PRIu32
                  ") code%s",
                  fabs(report->limit_gap_db), past ? "past" : "from", record->shape.length,
                  record->shape.message_bits, past ? "; that is no bound, and rough here" : "");
    }
    if (report->unresolved_bits > 0) {
        summarise("unresolved %" PRIu32
                  " bits, for which no error could be sampled, were frozen by formula",
                  report->unresolved_bits);
    }
}

void summary_write(const run_record *record, const polarcons_bler *estimate,
                   const polarcons_report *report) {
    write_code(record);
    write_crc(record, estimate);
    if (estimate) {
        write_bler(record, estimate);
    } else {
        summarise(record->shape.message_bits == 0
                      ? "BLER      0: there is no message to lose"
                      : "BLER      not measured; polarcons simulate does that");
    }
    if (report) {
        write_report(record, report);
    }
    const double bound = record->options.max_undetected;
    if (estimate && bound > 0) {
        const double high = record->shape.crc_bits ? estimate->undetected_high : estimate->high;
        if (!(high <= bound)) {
            note("warning: fresh samples could not confirm --max-undetected %g: they bound the "
                 "undetected rate only by %.2e",
                 bound, high);
        }
    }
}
