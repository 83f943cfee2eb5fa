#include "cli/options/setup.h"

#include "cli/exec/program.h"
#include "cli/input.h"
#include "cli/output/messages.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

polarcons_decoder_kind kind_under_options(const arguments *args, const polarcons_decoder *decoder) {
    if (given(args, OPTION_DECODER)) {
        return (polarcons_decoder_kind)args->values[OPTION_DECODER].count;
    }
    const bool gains_list =
        given(args, OPTION_LIST_SIZE) && !decoder_takes(decoder, SETTING_LIST_SIZE);
    return gains_list ? decoder_that_takes(SETTING_LIST_SIZE) : decoder->kind;
}

void decoder_apply_options(const arguments *args, polarcons_decoder *decoder) {
    decoder_change_kind(decoder, kind_under_options(args, decoder));
    for (option_id id = OPTION_ARITHMETIC; id < OPTION_FLIP_SET; id++) {
        if (given(args, id) &&
            (id == OPTION_ARITHMETIC || decoder_takes(decoder, id - OPTION_LIST_SIZE))) {
            option_put(id, decoder, args->values[id]);
        }
    }
}

static void forbid_unused(const arguments *args, decoder_setting setting,
                          const polarcons_decoder *decoder, bool lenient) {
    const option_id id = setting_option(setting);
    if (setting_is_width(setting) && decoder->arithmetic != POLARCONS_FIXED) {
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
    if (!demaps) {
        forbid(args, OPTION_ARITHMETIC,
               "does not apply to --decoder exec, which gets floats and has its own; drop it");
    }
    if (!given(args, OPTION_ARITHMETIC) && (!demaps || decoder->arithmetic == POLARCONS_FIXED)) {
        decoder->arithmetic = POLARCONS_MINSUM;
    }
    decoder->decode = program_decode;
    decoder->decode_context = colon + 1;
    progress_tell_time();
}

void setup_decoder(const arguments *args, run_record *record, bool lenient) {
    polarcons_decoder *decoder = &record->decoder;
    record->has_decoder = true;
    decoder_apply_options(args, decoder);
    if (decoder_is_external(decoder)) {
        setup_program(args, record);
    }
    for (decoder_setting s = 0; s < SETTINGS; s++) {
        forbid_unused(args, s, decoder, lenient);
    }
    if (given(args, OPTION_FLIP_SET) && decoder_takes(decoder, SETTING_FLIP_SET)) {
        load_flip_set(args->values[OPTION_FLIP_SET].text, record);
    }
    decoder->flip_set = decoder_takes(decoder, SETTING_FLIP_SET) ? record->flip_set : NULL;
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
