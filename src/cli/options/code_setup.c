#include "cli/options/code_setup.h"

#include "cli/input.h"
#include "cli/output/messages.h"
#include "format/mask.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void size_apply_options(const arguments *args, polarcons_shape *shape) {
    const option_value *values = args->values;
    if (given(args, OPTION_LENGTH) && shape->length != values[OPTION_LENGTH].count) {
        shape->length = (uint32_t)values[OPTION_LENGTH].count;
        shape->message_bits = shape->length / 2;
    }
    if (given(args, OPTION_MESSAGE_BITS)) {
        shape->message_bits = (uint32_t)values[OPTION_MESSAGE_BITS].count;
    }
}

/* Every useful polynomial has an x^0 term. Constants that are written for a reflected CRC, or in
 * Koopman's notation, may seem to lack it. */
static void check_crc_constant(const polarcons_shape *shape) {
    const uint32_t bits = shape->crc_bits;
    const uint32_t given = shape->crc_polynomial;
    if (bits == 0 || given % 2 == 1) {
        return;
    }
    polarcons_shape reversed = {.crc_bits = bits};
    for (uint32_t i = 0; i < bits; i++) {
        reversed.crc_polynomial |= (given >> i & 1) << (bits - 1 - i);
    }
    const uint32_t shifted = (given << 1 | 1) & UINT32_MAX >> (32 - bits);
    const int digits = (int)(bits + 3) / 4;
    const phrase cure =
        reversed.crc_polynomial % 2 == 1
            ? phrase_of("if it is a reflected constant, use 0x%0*" PRIX32 ":%" PRIu32
                        ", or if it is in Koopman's notation, 0x%0*" PRIX32 ":%" PRIu32,
                        digits, reversed.crc_polynomial, bits, digits, shifted, bits)
            : phrase_of("write the terms from x^%" PRIu32 " down to x^0, as in 0x1021:16",
                        bits - 1);
    doubt("--crc %s has no x^0 term, and so wastes check bits; %s", crc_name(shape).text,
          cure.text);
}

void crc_apply_option(const arguments *args, polarcons_shape *shape) {
    const char *crc = args->values[OPTION_CRC].text;
    problem why;
    if (crc && strcasecmp(crc, "auto") == 0) {
        if (args->command != COMMAND_CONSTRUCT) {
            refuse("--crc auto applies only to construct; name the code's CRC%s",
                   args->command == COMMAND_SEQUENCE ? "" : ", or pass its record");
        }
    } else if (crc) {
        require_sound(crc_name_read(crc, shape, &why), "--crc", &why);
        check_crc_constant(shape);
    }
}

void shape_apply_options(const arguments *args, polarcons_shape *shape) {
    size_apply_options(args, shape);
    if (given(args, OPTION_RATE_MATCH)) {
        shape->rate_match = (polarcons_rate_match)args->values[OPTION_RATE_MATCH].choice;
    }
    parity_apply_options(args, shape);
    crc_apply_option(args, shape);
    modulation_apply_options(args, shape);
}

static void check_length(const polarcons_shape *shape) {
    const uint32_t length = shape->length;
    if (length < 2) {
        refuse("-N %" PRIu32 " is too short; the shortest code has -N 2", length);
    }
    if (shape->rate_match == POLARCONS_MATCH_NONE && !shape->multilevel &&
        (length & (length - 1)) != 0) {
        refuse("-N %" PRIu32 " is not a power of two; add --rate-match auto, or use -N %" PRIu32,
               length, UINT32_C(1) << ceil_log2(length));
    }
}

void check_fit(uint32_t message_bits, uint32_t crc_bits, uint32_t length) {
    if (message_bits + crc_bits > length) {
        refuse("-K %" PRIu32 " and %" PRIu32 " CRC bits do not fit in -N %" PRIu32
               "; lower -K%s, or raise -N",
               message_bits, crc_bits, length, crc_bits ? ", shorten the --crc" : "");
    }
}

uint32_t shape_check(const polarcons_shape *shape) {
    uint32_t mask_length = 0;
    if (shape->nr != POLARCONS_CHAIN_NONE) {
        chain_check(shape);
        require(polarcons_shape_mask_length(shape, &mask_length));
        return mask_length;
    }
    modulation_check(shape, false);
    check_length(shape);
    parity_check_shape(shape, false);
    check_fit(shape->message_bits, shape->crc_bits, shape->length);
    const polarcons_status status = polarcons_shape_mask_length(shape, &mask_length);
    if (status != POLARCONS_OK && is_5g_match(shape->rate_match)) {
        refuse("--rate-match %s takes -N up to 8192, and -K with its CRC up to %d; use "
               "--rate-match shorten",
               rate_match_names[shape->rate_match],
               shape->rate_match == POLARCONS_MATCH_5G ? 1024 : 512);
    }
    require(status);
    return mask_length;
}

static void pass_on_remark(const char *name, bool warns, const char *text) {
    (warns ? warn : note)("%s%s %s", name, warns ? "" : ":", text);
}

static mask_hints hints_from(const arguments *args, const char *name) {
    polarcons_shape shape;
    polarcons_shape_defaults(&shape, sizeof shape);
    shape_apply_options(args, &shape);
    mask_hints hints = {.has_format = given(args, OPTION_FROM),
                        .format = (data_format)args->values[OPTION_FROM].choice,
                        .one_based = given(args, OPTION_FROM_ONE_BASED),
                        .bit_reversed = given(args, OPTION_FROM_BIT_REVERSED),
                        .inverted = given(args, OPTION_FROM_INVERTED),
                        .lsb_first = given(args, OPTION_FROM_LSB_FIRST),
                        .as_is = given(args, OPTION_AS_IS),
                        .has_ones = given(args, OPTION_MESSAGE_BITS),
                        .ones = shape.message_bits + shape.crc_bits,
                        .has_crc = given(args, OPTION_CRC),
                        .keeps_order = mask_format_ranks(chosen_format(args, FORMAT_MASK)),
                        .sent_bits = given(args, OPTION_LENGTH) ? shape.length : 0,
                        .rate_match = shape.rate_match,

                        .levels = shape_levels(&shape),
                        .remark = pass_on_remark,
                        .name = name};
    if (mask_format_is_list(hints.format) && given(args, OPTION_LENGTH)) {
        if (!hints.has_ones && is_5g_match(shape.rate_match)) {
            refuse("under --rate-match 5g the mother length depends on K; add -K");
        }
        shape.message_bits = hints.has_ones ? shape.message_bits : 0;
        hints.length = shape_check(&shape);
    }
    return hints;
}

/* The shape that the options give a mask. K is left for later. */
static void lay_options_over(const arguments *args, const char *name, run_record *record) {
    polarcons_shape *shape = &record->shape;
    const polarcons_shape own = *shape;
    shape_apply_options(args, shape);
    parity_settle(args, name, &own, record);
    if (own.multilevel && own.modulation != shape->modulation) {
        refuse("%s is a multilevel code for %s, and cannot be sent on %s; construct one for that",
               name, modulation_names[own.modulation], modulation_names[shape->modulation]);
    }
    /* In a comparison these options may be meant for the other codes. */
    if (args->command == COMMAND_COMPARE && record->from_json) {
        const polarcons_shape asked = *shape;
        shape->multilevel = own.multilevel;
        if (own.modulation == shape->modulation) {
            shape->interleaver = own.interleaver;
        }
        if (own.crc_bits > 0) {
            shape->crc_bits = own.crc_bits;
            shape->crc_polynomial = own.crc_polynomial;
        }
        if (own.rate_match != POLARCONS_MATCH_NONE || shape->rate_match == POLARCONS_MATCH_AUTO) {
            shape->rate_match = own.rate_match;
        }
        if (asked.crc_bits != shape->crc_bits || asked.crc_polynomial != shape->crc_polynomial ||
            asked.rate_match != shape->rate_match) {
            note("%s keeps its own --crc %s and --rate-match %s", name, crc_name(shape).text,
                 rate_match_names[shape->rate_match]);
        }
    }
    if (shape->rate_match == POLARCONS_MATCH_AUTO) {
        refuse("%s: a mask was built for one pattern; name it in place of --rate-match auto, or "
               "pass the code's record",
               name);
    }
    const bool matched = shape->rate_match != POLARCONS_MATCH_NONE;
    if (record->from_json && shape->length != own.length && !given(args, OPTION_RATE_MATCH)) {
        refuse("%s: the record has N = %" PRIu32 ", which contradicts -N %" PRIu32 "; drop -N",
               name, own.length, shape->length);
    }
    if (!matched && shape->length != record->mask_length) {
        refuse("%s: the mask has length %" PRIu32 ", which contradicts -N %" PRIu32 "; drop -N, or "
               "name the --rate-match that it was built for",
               name, record->mask_length, shape->length);
    }
    if (matched && !record->from_json && !given(args, OPTION_LENGTH)) {
        refuse("%s: --rate-match needs the transmitted length; add -N", name);
    }
}

static void derive_message_bits(const arguments *args, const char *name, run_record *record) {
    polarcons_shape *shape = &record->shape;
    const uint32_t ones = mask_weight(record->mask, record->mask_length);
    if (has_size_range(args) && !record->sequence) {
        refuse("%s is one code, and a range in -K needs sequences or methods; give one size", name);
    }
    if (given(args, OPTION_MESSAGE_BITS) && shape->message_bits + shape->crc_bits != ones) {
        refuse("%s: the mask has %" PRIu32 " information bits, which contradicts -K %" PRIu32
               " with %" PRIu32 " CRC bits; drop -K, or check --crc",
               name, ones, shape->message_bits, shape->crc_bits);
    }
    if (ones < shape->crc_bits || ones > shape->length) {
        refuse("%s: the mask has %" PRIu32 " information bits, which must lie between the %" PRIu32
               " of the CRC and N = %" PRIu32 "; check --crc and -N",
               name, ones, shape->crc_bits, shape->length);
    }
    shape->message_bits = ones - shape->crc_bits;
}

static polarcons_code *create_code(const char *name, const run_record *record) {
    const polarcons_shape *shape = &record->shape;
    const char *how = rate_match_names[shape->rate_match];
    modulation_check(shape, record->parity_count > 0);
    const uint32_t mask_length = shape_check(shape);
    if (mask_length != record->mask_length) {
        refuse("%s: the mask has length %" PRIu32 ", but -N %" PRIu32 " with --rate-match %s needs "
               "a mother code of %" PRIu32 "; use the options that built it",
               name, record->mask_length, shape->length, how, mask_length);
    }
    polarcons_code *code = NULL;
    const polarcons_status status = parity_create_code(name, record, &code);
    if (status == POLARCONS_BAD_MASK) {
        refuse("%s: the mask has information on a bit that shortening to %" PRIu32 " must freeze; "
               "build it with construct -N %" PRIu32 " --rate-match %s",
               name, shape->length, shape->length, how);
    }
    require(status);
    return code;
}

polarcons_code *code_load(const arguments *args, const char *path, run_record *record) {
    record_start(record);
    if (args->chain_is_operand && path == args->operands[0]) {
        return chain_load(args, path, record);
    }
    const char *name = input_name(path);
    const char *text = input_read_kept(path);
    const mask_hints hints = hints_from(args, name);
    problem why;
    require_sound(mask_read(text, &hints, record, &why), name, &why);
    /* A record's point means nothing under another modulation. */
    record->has_point &= !given(args, OPTION_MODULATION) ||
                         args->values[OPTION_MODULATION].choice == (int)record->shape.modulation;
    const bool compares = args->command == COMMAND_COMPARE;
    if (record->shape.nr != POLARCONS_CHAIN_NONE || (given(args, OPTION_NR) && !compares)) {
        return chain_load(args, name, record);
    }
    forbid_chain_options(args);
    if (!record->from_json) {
        record->shape.length = record->mask_length;
    }
    const polarcons_shape stored = record->shape;
    lay_options_over(args, name, record);
    derive_message_bits(args, name, record);
    polarcons_code *code = create_code(name, record);
    if (record->pattern && stored.rate_match == record->shape.rate_match &&
        stored.length == record->shape.length && stored.modulation == record->shape.modulation &&
        stored.interleaver == record->shape.interleaver &&
        memcmp(record->pattern, polarcons_code_pattern(code), stored.length * sizeof(uint32_t)) !=
            0) {
        refuse("%s: \"pattern\" is not that of rate matching %s; other patterns are not supported",
               name, rate_match_names[stored.rate_match]);
    }
    code_adopt(record, code);
    note_5g_limits(&record->shape, false);
    return code;
}

void sequence_load(const arguments *args, run_record *record) {
    const char *path = args->values[OPTION_SEQUENCE].text;
    const mask_hints hints = {.has_format = true,
                              .format = FORMAT_SEQUENCE,
                              .as_is = given(args, OPTION_AS_IS),
                              .keeps_order = true,
                              .remark = pass_on_remark,
                              .name = input_name(path)};
    run_record file;
    record_start(&file);
    problem why;
    require_sound(mask_read(input_read_kept(path), &hints, &file, &why), hints.name, &why);
    const uint32_t needed = shape_check(&record->shape);
    if (file.sequence_length < needed) {
        refuse("%s ranks %" PRIu32 " bits, but this block's mother code has %" PRIu32
               "; give a longer sequence",
               hints.name, file.sequence_length, needed);
    }
    free(record->sequence);
    record->sequence = file.sequence;
    record->sequence_length = file.sequence_length;
    file.sequence = NULL;
    record_release(&file);
}

void code_adopt(run_record *record, const polarcons_code *code) {
    free(record->mask);
    free(record->pattern);
    require(polarcons_code_copy_shape(code, &record->shape));
    record->mask_length = polarcons_code_mask_length(code);
    record->mask = allocate(record->mask_length, 1);
    memcpy(record->mask, polarcons_code_mask(code), record->mask_length);
    parity_copy(record, code);
    record->pattern = NULL;
    if (shape_has_pattern(&record->shape)) {
        const uint32_t length = segment_length(&record->shape);
        record->pattern = allocate(length, sizeof *record->pattern);
        memcpy(record->pattern, polarcons_code_pattern(code), length * sizeof *record->pattern);
    }
}
