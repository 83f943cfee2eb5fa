#include "cli/options/run_setup.h"

#include "cli/input.h"
#include "cli/output/messages.h"

#include <inttypes.h>
#include <stdlib.h>

/* Whether the option was given and has a use. */
static bool takes(const arguments *args, option_id id, bool applies, const run_record *record,
                  bool lenient) {
    const char *decoder = decoder_names[record->decoder.kind];
    if (given(args, id) && !applies) {
        if (!lenient) {
            refuse("%s does not apply to --decoder %s; drop it, or use --decoder %s",
                   option_table[id].name, decoder,
                   id == OPTION_LIST_SIZE || id == OPTION_METRIC_BITS ? "scl" : "dscf");
        }
        note("%s is not needed with --decoder %s", option_table[id].name, decoder);
    }
    return given(args, id) && applies;
}

static void load_flip_set(const char *path, run_record *record) {
    char *text = input_read_all(path);
    problem why;
    if (!record_new_flip_set(record, &why) ||
        !list_read_flip_set(text, record->mask_length, record->flip_set, &why)) {
        stop_for_problem(input_name(path), &why);
    }
    free(text);
    for (uint32_t i = 0; record->mask && i < record->mask_length; i++) {
        if (record->flip_set[i] && !record->mask[i]) {
            note("warning: %s lists bit %" PRIu32 ", which is frozen; was it made for this mask?",
                 input_name(path), i);
            break;
        }
    }
}

static void setup_widths(const arguments *args, run_record *record, bool lenient) {
    polarcons_decoder *decoder = &record->decoder;
    uint32_t *const widths[] = {&decoder->channel_bits, &decoder->internal_bits,
                                &decoder->fraction_bits, &decoder->metric_bits};
    for (option_id id = OPTION_CHANNEL_BITS; id <= OPTION_METRIC_BITS; id++) {
        if (decoder->arithmetic != POLARCONS_FIXED) {
            forbid(args, id, "applies only to --arithmetic fixed; add that, or drop it");
        }
        if (takes(args, id, id != OPTION_METRIC_BITS || decoder_has_list(decoder), record,
                  lenient)) {
            *widths[id - OPTION_CHANNEL_BITS] = (uint32_t)args->values[id].count;
        }
    }
    if (decoder->arithmetic == POLARCONS_FIXED && decoder->channel_bits > decoder->internal_bits) {
        refuse("a channel LLR of %" PRIu32 " bits does not fit the decoder's %" PRIu32
               "; lower --channel-bits, or raise --internal-bits",
               decoder->channel_bits, decoder->internal_bits);
    }
}

void setup_decoder(const arguments *args, run_record *record, bool lenient) {
    const option_value *values = args->values;
    polarcons_decoder *decoder = &record->decoder;
    record->has_decoder = true;
    if (given(args, OPTION_DECODER)) {
        decoder->kind = (polarcons_decoder_kind)values[OPTION_DECODER].choice;
    } else if (given(args, OPTION_LIST_SIZE) && !decoder_has_list(decoder)) {
        decoder->kind = POLARCONS_SCL;
    }
    if (given(args, OPTION_ARITHMETIC)) {
        decoder->arithmetic = (polarcons_arithmetic)values[OPTION_ARITHMETIC].choice;
    }
    setup_widths(args, record, lenient);
    const bool flips = decoder->kind == POLARCONS_DSCF;
    if (takes(args, OPTION_LIST_SIZE, decoder_has_list(decoder), record, lenient)) {
        decoder->list_size = (uint32_t)values[OPTION_LIST_SIZE].count;
    }
    if (takes(args, OPTION_FLIPS, flips, record, lenient)) {
        decoder->flips = (uint32_t)values[OPTION_FLIPS].count;
    }
    if (takes(args, OPTION_ALPHA, flips, record, lenient)) {
        decoder->alpha = values[OPTION_ALPHA].real;
    }
    if (takes(args, OPTION_FLIP_SET, flips, record, lenient)) {
        load_flip_set(values[OPTION_FLIP_SET].text, record);
    }
    decoder->flip_set = flips ? record->flip_set : NULL;
}

bool decoder_lacks_crc(const run_record *record) {
    return decoder_retries(&record->decoder) && record->shape.crc_bits == 0 &&
           !record->options.search_crc;
}

void check_decoder(const run_record *record) {
    if (decoder_lacks_crc(record)) {
        refuse("--decoder %s needs a CRC to tell when SC has failed; add one such as --crc 16",
               decoder_names[record->decoder.kind]);
    }
}
