#include "cli/options/run_setup.h"

#include "cli/exec/program.h"
#include "cli/input.h"
#include "cli/output/messages.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

option_id option_of_setting(decoder_setting setting) {
    option_id id = 0;
    while (strcmp(option_table[id].name, setting_table[setting].option) != 0) {
        id++;
    }
    return id;
}

polarcons_decoder_kind kind_under_options(const arguments *args, const polarcons_decoder *decoder) {
    if (given(args, OPTION_DECODER)) {
        return (polarcons_decoder_kind)args->values[OPTION_DECODER].choice;
    }
    const bool gains_list =
        given(args, OPTION_LIST_SIZE) && !decoder_takes(decoder, SETTING_LIST_SIZE);
    return gains_list ? decoder_that_takes(SETTING_LIST_SIZE) : decoder->kind;
}

/* Whether the setting was given and has a use. */
static bool takes(const arguments *args, decoder_setting setting, const polarcons_decoder *decoder,
                  bool lenient) {
    const option_id id = option_of_setting(setting);
    if (setting_table[setting].is_width && decoder->arithmetic != POLARCONS_FIXED) {
        forbid(args, id, "applies only to --arithmetic fixed; add that, or drop it");
    }
    if (setting == SETTING_SCALE && decoder->arithmetic == POLARCONS_EXACT) {
        forbid(args, id, "mends min-sum, and does not apply to --arithmetic exact; drop one");
    }
    if (given(args, id) && !decoder_takes(decoder, setting)) {
        if (!lenient) {
            refuse("%s does not apply to --decoder %s; drop it, or use --decoder %s",
                   option_table[id].name, decoder_names[decoder->kind],
                   decoder_names[decoder_that_takes(setting)]);
        }
        note("%s is not needed with --decoder %s", option_table[id].name,
             decoder_names[decoder->kind]);
    }
    return given(args, id) && decoder_takes(decoder, setting);
}

static void load_flip_set(const char *path, run_record *record) {
    char *text = input_read_all(path);
    problem why;
    require_sound(record_new_flip_set(record, &why) &&
                      list_read_flip_set(text, record->mask_length, record->flip_set, &why),
                  input_name(path), &why);
    free(text);
    for (uint32_t i = 0; record->mask && i < record->mask_length; i++) {
        if (record->flip_set[i] && !record->mask[i]) {
            doubt("%s lists bit %" PRIu32
                  ", which is frozen; make a flip set for this mask with profile --gamma",
                  input_name(path), i);
            break;
        }
    }
}

/* The command that runs comes from the command line alone, never from a record. */
void setup_program(const arguments *args, run_record *record) {
    polarcons_decoder *decoder = &record->decoder;
    const char *option = args->values[OPTION_DECODER].text;
    if (!option) {
        refuse("the record was made for a decoder of your own, and no file makes polarcons run a "
               "command; add --decoder exec:COMMAND, or name a built-in one");
    }
    char *colon = strchr(option, ':');
    if (!colon || colon[1 + strspn(colon + 1, " \t")] == '\0') {
        refuse("--decoder exec needs a command, as in --decoder exec:./decoder or --decoder "
               "'exec:python3 decoder.py'");
    }
    /* The arithmetic can only choose the demapper. */
    const bool demaps = record->shape.modulation != POLARCONS_BPSK;
    if (!demaps || args->values[OPTION_ARITHMETIC].choice == POLARCONS_FIXED) {
        forbid(args, OPTION_ARITHMETIC,
               "does not apply to --decoder exec, which gets floats and has its own; drop it");
    }
    if (!demaps || decoder->arithmetic == POLARCONS_FIXED) {
        decoder->arithmetic = POLARCONS_MINSUM;
    }
    decoder->decode = program_decode;
    decoder->decode_context = colon + 1;
    progress_tell_time();
}

void require_margin(const polarcons_decoder *decoder, const char *what, const char *advice) {
    if (!decoder_type_of(decoder)->has_margin) {
        refuse("%s needs a margin or a trace from inside the decoder, and --decoder %s gives only "
               "its decisions; %s",
               what, decoder_names[decoder->kind], advice);
    }
}

void setup_decoder(const arguments *args, run_record *record, bool lenient) {
    polarcons_decoder *decoder = &record->decoder;
    record->has_decoder = true;
    decoder_change_kind(decoder, kind_under_options(args, decoder));
    if (decoder_type_of(decoder)->is_external) {
        setup_program(args, record);
    }
    if (given(args, OPTION_ARITHMETIC)) {
        decoder->arithmetic = (polarcons_arithmetic)args->values[OPTION_ARITHMETIC].choice;
    }
    if (decoder->arithmetic == POLARCONS_FIXED && decoder_type_of(decoder)->no_fixed) {
        refuse(
            "--arithmetic fixed does not go with --decoder %s, which %s; use --arithmetic minsum "
            "or exact",
            decoder_names[decoder->kind], decoder_type_of(decoder)->no_fixed);
    }
    for (decoder_setting s = 0; s < NUMERIC_SETTINGS; s++) {
        const option_value *value = &args->values[option_of_setting(s)];
        if (takes(args, s, decoder, lenient)) {
            setting_put(decoder, s, setting_table[s].is_real ? value->real : (double)value->count);
        }
    }
    if (decoder->arithmetic == POLARCONS_FIXED && decoder->channel_bits > decoder->internal_bits) {
        refuse("a channel LLR of %" PRIu32 " bits does not fit the decoder's %" PRIu32
               "; lower --channel-bits, or raise --internal-bits",
               decoder->channel_bits, decoder->internal_bits);
    }
    if (takes(args, SETTING_FLIP_SET, decoder, lenient)) {
        load_flip_set(args->values[OPTION_FLIP_SET].text, record);
    }
    decoder->flip_set = decoder_takes(decoder, SETTING_FLIP_SET) ? record->flip_set : NULL;
}

bool decoder_lacks_crc(const run_record *record) {
    return decoder_type_of(&record->decoder)->retries && record->shape.crc_bits == 0 &&
           !record->options.search_crc;
}

void check_code_suits(const run_record *record) {
    const polarcons_decoder *decoder = &record->decoder;
    const char *no_parity = decoder_type_of(decoder)->no_parity;
    const bool chain_has_parity = record->shape.nr != POLARCONS_CHAIN_NONE &&
                                  polarcons_shape_nr_use(&record->shape) == POLARCONS_NR_PARITY;
    if (no_parity &&
        (record_has_parity(record) || record->options.search_parity || chain_has_parity)) {
        refuse("parity bits%s do not go with --decoder %s, which %s; use a list, or a plain code",
               chain_has_parity ? ", which the 5G uplink adds to such a block," : "",
               decoder_names[decoder->kind], no_parity);
    }
    if (record->shape.multilevel && !decoder_type_of(decoder)->takes_levels) {
        refuse("a multilevel code needs each level demapped from the decisions on those below, "
               "which --decoder %s does not do; use --decoder sc, scl or ascl",
               decoder_names[decoder->kind]);
    }
    if (record->shape.multilevel && !decoder_takes_levels(decoder)) {
        refuse("--arithmetic fixed is not built for a multilevel code, whose levels' LLRs differ "
               "fourfold in size; use minsum or exact");
    }
}

void check_decoder(const run_record *record) {
    check_code_suits(record);
    if (decoder_lacks_crc(record)) {
        refuse("--decoder %s needs a CRC to tell when SC has failed; add one such as --crc 16",
               decoder_names[record->decoder.kind]);
    }
}

void warn_of_symmetry(const char *name, const run_record *record, const polarcons_code *code) {
    if (!decoder_type_of(&record->decoder)->permutes) {
        return;
    }
    polarcons_properties properties = {.size = sizeof properties};
    require(polarcons_code_describe(code, &properties));
    const double count = properties.ensemble_decoders;
    if (count < record->decoder.list_size) {
        warn("%s has too little symmetry for an ensemble of %" PRIu32
             ": it allows only %.0f different decoder%s",
             name, record->decoder.list_size, count, count == 1 ? ", which is SC" : "s");
    }
}

void setup_decoding(const arguments *args, run_record *record) {
    setup_options(args, record);
    setup_decoder(args, record, false);
    check_decoder(record);
}
