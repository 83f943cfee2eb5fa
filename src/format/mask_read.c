/* Detects the format of a code's file, calls its reader, and converts the mask to natural order. */
#include "format/mask.h"

#include "format/forms/forms.h"

#include "format/parity.h"

#include <inttypes.h>

#include <stdlib.h>
#include <string.h>

/* Whether the JSON is a polarcons record. Other programs' JSON is searched only for the field that
 * holds the code, since its other fields may have other meanings. */
static bool is_record(json_value root) {
    json_value mask = json_member(root, "mask");
    return mask ? *mask == '"' : json_member(root, "schema") && json_member(root, "version");
}

/* Recognises AFF3CT files and our C headers. Any other text is first tried as a mask. */
static data_format detect_format(const char *text) {
    scanner scan = scan_start(text);
    uint64_t length = 0;
    if (plain_pass_order_heading(&scan, &length)) {
        return FORMAT_AFF3CT;
    }
    return strstr(text, "polarcons_mask[") ? FORMAT_C : FORMAT_MASK;
}

static void normalise(uint8_t *mask, uint32_t length, bool inverted, bool bit_reversed) {
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t partner = bit_reversed ? reverse_digits(i, length) : i;
        if (partner >= i) {
            const uint8_t own = mask[i];
            mask[i] = mask[partner] != inverted;
            mask[partner] = own != inverted;
        }
    }
}

static bool take_ranking(ranking *found, const mask_hints *hints, run_record *record,
                         problem *why) {
    if (hints->one_based && !found->from_one) {
        return REJECT(why, "this is %s; drop --from-one-based", found->taken);
    }
    mask_pass_over(hints, found->header, "up to the sequence, as a header");
    mask_remark(hints, false, "taken as %s", found->taken);
    return (!found->has_slip || mask_doubt(hints, why,
                                           "this has nearly each index, and a few twice; if it is "
                                           "a sequence and no list of scores, correct those")) &&
           (found->is_polar ||
            mask_doubt(hints, why,
                       "this does not rank the bits as any polar code does; check the file")) &&
           ranking_apply(found, hints, record, why);
}

static bool read_sequence(const char *text, const mask_hints *hints, run_record *record,
                          problem *why) {
    scanner scan = scan_start(text);
    uint64_t length = 0;
    ranking found = {0};
    bool sound = false;
    if (hints->format == FORMAT_AFF3CT) {
        sound =
            plain_read_order(text, hints, &found, why) && ranking_apply(&found, hints, record, why);
    } else {
        (void)plain_pass_order_heading(&scan, &length);
        sound =
            ranking_read(scan, hints->has_ones ? hints->ones : 0, hints->sent_bits, &found, why) &&
            take_ranking(&found, hints, record, why);
    }
    free(found.scores);
    return sound;
}

/* Sets *length to the sequence's length if the text is clearly a sequence, and otherwise to 0.
 * Returns false if memory runs out. */
static bool find_sequence(const char *text, const mask_hints *hints, uint32_t *length,
                          problem *why) {
    ranking found;
    problem unread = {0};
    const bool read = ranking_read(scan_start(text), 0, 0, &found, &unread);
    /* Indices that only rise are a list, but 0 1 2 3 is also the order of every code of 4 bits. */
    const bool is_cut = !hints->has_format && found.length == 4 && hints->sent_bits <= 4;
    const bool is_sequence =
        found.is_order ? found.is_plain || is_cut : found.is_plain && found.is_polar;
    *length = read && is_sequence ? found.length : 0;
    free(found.scores);
    return !unread.out_of_memory || reject_for_memory(why);
}

static bool read_list(const char *text, const mask_hints *hints, run_record *record, problem *why) {
    uint32_t ranked = 0;
    if (!find_sequence(text, hints, &ranked, why)) {
        return false;
    }
    const bool all_are_meant =
        hints->has_ones && hints->ones == (hints->format == FORMAT_INFO ? ranked : 0);
    if (ranked > 0 && ranked >= hints->length && !all_are_meant) {
        return REJECT(why,
                      "this ranks all %" PRIu32
                      " bits; use --from sequence, and -K to say where to cut it",
                      ranked);
    }
    return plain_read_indices(text, hints, record, why);
}

/* Called when the text is not a mask, with the reason in `why`. Tries it as a sequence instead. */
static bool read_other_form(const char *text, mask_hints *hints, field_facts facts,
                            run_record *record, problem *why) {
    free(record->mask);
    record->mask = NULL;
    uint32_t ranked = 0;
    if (why->out_of_memory || !find_sequence(text, hints, &ranked, why)) {
        return false;
    }
    if (hints->has_format && ranked > 0) {
        return REJECT(why, "this is no mask, but ranks %" PRIu32 " bits; use --from sequence",
                      ranked);
    }
    if (!hints->has_format && (ranked > 0 || facts.meaning == NAMES_SEQUENCE)) {
        hints->format = FORMAT_SEQUENCE;
        return read_sequence(text, hints, record, why);
    }
    /* What is no mask at all may be in a form that cannot be told from its content. */
    if (strstr(why->text, "not a mask digit") || strstr(why->text, "no mask digits")) {
        problem_extend(
            why, "; for a list of indices add --from info or --from frozen, with -N; for "
                 "hexadecimal words add --from hex; and a sequence must list each index once");
    }
    return false;
}

static bool read_parity(const char *text, const mask_hints *hints, run_record *record,
                        problem *why) {
    const char *rows = parity_find_rows(text);
    if (!plain_read_digits(text, hints, rows ? rows - 1 : NULL, record, why)) {
        problem_extend(why, "%s", why->out_of_memory ? "" : "; " PARITY_FORM);
        return false;
    }
    return parity_read_rows(text, hints->one_based, record, why);
}

static bool read_format(const char *text, mask_hints *hints, field_facts facts, run_record *record,
                        problem *why) {
    scanner scan = scan_start(text);
    if (hints->format != FORMAT_JSON && hints->format != FORMAT_HEX && scan_line(&scan)) {
        mask_pass_over(hints, scan.titles, "as a title");
    }
    switch (hints->format) {
    case FORMAT_INFO:
    case FORMAT_FROZEN:
        return read_list(text, hints, record, why);
    case FORMAT_SEQUENCE:
    case FORMAT_AFF3CT:
        return read_sequence(text, hints, record, why);
    case FORMAT_HEX:
        return plain_read_hexadecimal(text, hints, record, why);
    case FORMAT_C:
        return c_header_read(text, hints, record, why);
    case FORMAT_PARITY:
        return read_parity(text, hints, record, why);
    case FORMAT_SPEC:
        return parity_read_spec(text, hints->one_based, record, why);
    case FORMAT_JSON:
        return record_read(text, record, why);
    default:
        return plain_read_digits(text, hints, NULL, record, why) ||
               read_other_form(text, hints, facts, record, why);
    }
}

/* What a field called frozen or info holds: indices, or a digit for each bit. */
static data_format format_of_field(const char *text, field_meaning meaning) {
    scanner scan = scan_start(text);
    bool starts_with_one = false;
    size_t count = 0;
    for (word found; scan_any_word(&scan, &found); count++) {
        if (word_bit(&found) < 0 && !word_is_digit_run(&found)) {
            return meaning == NAMES_FROZEN ? FORMAT_FROZEN : FORMAT_INFO;
        }
        starts_with_one |= count == 0 && (*found.start == '1' || word_bit(&found) == 1);
    }
    return meaning == NAMES_FROZEN && starts_with_one ? FORMAT_FROZEN_MASK : FORMAT_MASK;
}

/* Removes everything around the text's list of values, and decides the list's format. */
static bool unwrap(char *text, mask_hints *hints, field_facts *facts, problem *why) {
    if (!hints->has_format && parity_find_rows(text) && !json_find(text)) {
        hints->format = FORMAT_PARITY;
        return true;
    }
    if (!(json_find(text) ? unwrap_json : unwrap_fields)(text, hints, facts, why) ||
        !unwrap_line_marks(text, why) || !refuse_source_code(text, why)) {
        return false;
    }
    if (facts->has_others) {
        const char *reason = facts->length > 0 ? "but for a length" : "as other fields";
        mask_remark(
            hints, false,
            "the code is taken from the field '%s' alone; give any CRC or decoder as options",
            facts->name);
        mask_pass_over(hints, facts->before, reason);
        mask_pass_over(hints, facts->after, reason);
    }
    if (!hints->has_format && (facts->meaning == NAMES_FROZEN || facts->meaning == NAMES_INFO)) {
        hints->format = format_of_field(text, facts->meaning);
        hints->has_format = hints->format != FORMAT_MASK;
        if (hints->has_format) {
            mask_remark(hints, false, "taken as --from %s, by its field's name",
                        format_names[hints->format]);
        }
    }
    if (hints->length == 0 && hints->rate_match == POLARCONS_MATCH_NONE) {
        hints->length = hints->sent_bits > 0 ? hints->sent_bits : facts->length;
    }
    if (!unwrap_display(text, hints, why)) {
        return false;
    }
    if (!hints->has_format && parity_looks_like_spec(text)) {
        hints->format = FORMAT_SPEC;
    }
    return true;
}

static bool check_modifiers(const mask_hints *hints, const run_record *record, problem *why) {
    const data_format format = hints->format;
    if (hints->one_based && (format < FORMAT_INFO || format == FORMAT_HEX || format == FORMAT_C ||
                             format == FORMAT_JSON)) {
        return REJECT(why, "--from-one-based applies to indices, and this is a mask; drop it");
    }
    if (hints->inverted && format > FORMAT_FROZEN_MASK && format != FORMAT_HEX &&
        (format != FORMAT_C || record->from_json)) {
        return REJECT(why,
                      "--from-inverted applies to a digit for each bit and to hex, and this is "
                      "--from %s; drop it",
                      format_names[format]);
    }
    if (hints->lsb_first && format != FORMAT_HEX) {
        return REJECT(why, "--from-lsb-first applies only to --from hex; add that, or drop it");
    }
    if (hints->bit_reversed && record_has_parity(record)) {
        return REJECT(why, "parity bits sum earlier bits, so they are in natural order; drop "
                           "--from-bit-reversed");
    }
    const bool has_levels = hints->levels > 1 || shape_levels(&record->shape) > 1;
    if (has_levels && (hints->bit_reversed || record->sequence)) {
        return REJECT(
            why,
            "a multilevel code is read level after level, from a mask or indices in natural order");
    }
    if (hints->bit_reversed && (record->has_method || record->pattern || record->flip_set)) {
        return REJECT(why, "a record is always in natural order; drop --from-bit-reversed");
    }
    return true;
}

/* Reads the JSON of the sequence command. The record's CRC applies unless --crc is given. */
static bool read_sequence_record(const char *text, mask_hints hints, run_record *record,
                                 problem *why) {
    if (hints.inverted || hints.lsb_first) {
        return REJECT(why, "this is a sequence, not a mask; drop --from-%s",
                      hints.inverted ? "inverted" : "lsb-first");
    }
    if (hints.one_based || hints.bit_reversed) {
        return REJECT(why, "a record counts from 0, in natural order; drop --from-%s",
                      hints.one_based ? "one-based" : "bit-reversed");
    }
    if (!record_read_sequence(text, record, why)) {
        return false;
    }
    hints.ones += hints.has_crc ? 0 : record->shape.crc_bits;
    record->shape.length = hints.sent_bits > 0 ? hints.sent_bits : record->sequence_length;
    return sequence_cut(&hints, record, why);
}

static bool read_copy(char *text, mask_hints hints, run_record *record, problem *why) {
    json_value root = NULL;
    const bool is_json = json_find(text) != NULL;
    const bool is_valid = is_json && json_check(text, &root, why);
    if (is_valid) {
        mask_pass_over(&hints, span_of_words(text, text, root), "before the JSON");
        mask_pass_over(&hints, span_of_words(text, json_end(root), strchr(text, 0)),
                       "after the JSON");
    } else if (!is_json && hints.format != FORMAT_HEX && !refuse_other_codes(text, why)) {
        return false;
    }
    if (is_valid && json_member(root, "schema") && json_member(root, "sequence") &&
        !json_member(root, "mask")) {
        return read_sequence_record(text, hints, record, why);
    }
    field_facts facts = {.meaning = NAMES_NOTHING};
    /* For JSON that is not valid, the record's reader gives the cause. */
    const data_format as_json = !is_valid || is_record(root) ? FORMAT_JSON : FORMAT_MASK;
    const data_format detected = is_json ? as_json : detect_format(text);
    if (!hints.has_format || (hints.format == FORMAT_JSON && as_json != FORMAT_JSON)) {
        hints.has_format = false;
        hints.format = detected;
    }
    const bool is_wrapped = hints.format <= FORMAT_SEQUENCE && detected != FORMAT_AFF3CT;
    if ((is_wrapped && !unwrap(text, &hints, &facts, why)) ||
        !read_format(text, &hints, facts, record, why) || !check_modifiers(&hints, record, why)) {
        return false;
    }
    if (record->sequence) {
        return true;
    }
    const bool is_ours = (hints.format == FORMAT_C && record->from_json) || record->has_method ||
                         record->pattern || record->shape.nr != POLARCONS_CHAIN_NONE;
    /* The partial order does not relate bits of different levels, so multilevel masks go
     * unchecked. */
    if (!is_ours && MAX(hints.levels, shape_levels(&record->shape)) == 1 &&
        !doubts_raise(text, &hints, record, why)) {
        return false;
    }
    normalise(record->mask, record->mask_length, mask_marks_frozen(&hints), hints.bit_reversed);
    return true;
}

bool mask_read(const char *text, const mask_hints *hints, run_record *record, problem *why) {
    char *copy = malloc(strlen(text) + 1);
    if (!copy) {
        return reject_for_memory(why);
    }
    const bool sound = read_copy(memcpy(copy, text, strlen(text) + 1), *hints, record, why);
    free(copy);
    return sound;
}
