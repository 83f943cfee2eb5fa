/* The formats that are a bare list: digits, indices, and AFF3CT's order. */
#include "format/forms/forms.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Some texts are ambiguous: "1 10 11" may be three indices or the mask 11011. */
static bool could_be_indices(const char *text) {
    scanner scan = scan_start(text);
    uint64_t previous = 0;
    size_t count = 0;
    for (word found; scan_any_word(&scan, &found); count++) {
        uint64_t value = 0;
        if (found.length > 7 || (found.length > 1 && found.start[0] == '0') ||
            number_read_count(found.start, found.length, &value) != NUMBER_OK ||
            (count > 0 && value <= previous)) {
            return false;
        }
        previous = value;
    }
    return count > 1 && previous > 1;
}

bool plain_read_digits(const char *text, const mask_hints *hints, const char *end,
                       run_record *record, problem *why) {
    const size_t size = strlen(text);
    const size_t capacity = MIN(size, POLARCONS_MAX_LENGTH);
    if (!mask_allocate(record, (uint32_t)capacity + 1, why)) {
        return false;
    }
    scanner scan = scan_start(text);
    size_t count = 0;
    size_t last_line = 0;
    size_t lines = 0;
    while (scan_line(&scan) && (!end || scan.line_start <= end)) {
        if (!list_read_bits(&scan, "is not a mask digit", record->mask, capacity, &count, why)) {
            return false;
        }
        last_line = scan.line;
        lines++;
    }
    if (count == 0) {
        return REJECT(why, "%s; a mask is N digits, 1 for information and 0 for frozen",
                      text[strspn(text, " \t\n")] ? "no mask digits, only text"
                                                  : "the file is empty");
    }
    if (!hints->has_format && could_be_indices(text)) {
        return REJECT(why, "this could be a mask or indices; for a mask add --from mask");
    }
    const bool fits = is_levels_length(count, hints->levels);
    if (!fits && count % lines == 0 && count / lines >= 8 && is_mask_length(count / lines)) {
        return REJECT(why, MATRIX_COMPLAINT, lines, count / lines);
    }
    if (!fits) {
        return REJECT(why,
                      "line %zu: the mask ends at length %zu, which is not %s; look for lost or "
                      "extra digits%s",
                      last_line, count, levels_lengths(hints->levels).text,
                      count >= 48 && is_levels_length(count, 3)
                          ? ", or add --modulation 64qam --multilevel"
                          : "");
    }
    record->mask_length = (uint32_t)count;
    return true;
}

static bool read_index(const word *found, const mask_hints *hints, uint32_t length,
                       uint8_t *members, uint32_t *index, problem *why) {
    if (list_read_index(found, hints->one_based, length, members, index, why)) {
        return true;
    }
    uint64_t value = 0;
    if (number_read_count(found->start, found->length, &value) == NUMBER_OK &&
        value == (hints->one_based ? 0 : length)) {
        problem_extend(why, "; if they count from %d, %s --from-one-based", !hints->one_based,
                       hints->one_based ? "drop" : "add");
    }
    return false;
}

bool plain_read_indices(const char *text, const mask_hints *hints, run_record *record,
                        problem *why) {
    if (!is_levels_length(hints->length, hints->levels)) {
        return REJECT(why, "a list of indices does not tell the code's length; add -N LENGTH");
    }
    if (!mask_allocate(record, hints->length, why)) {
        return false;
    }
    scanner scan = scan_start(text);
    bool any = false;
    for (word found; scan_any_word(&scan, &found); any = true) {
        uint32_t index = 0;
        if (!read_index(&found, hints, hints->length, record->mask, &index, why)) {
            return false;
        }
    }
    return any || hints->has_ones ||
           REJECT(why, "the list of indices is empty; if that is meant, confirm it with -K");
}

bool plain_pass_order_heading(scanner *scan, uint64_t *length) {
    static const char *const channels[] = {"awgn", "bec", "bsc", "rayleigh", NULL};
    scanner ahead = *scan;
    word found;
    if (!scan_any_word(&ahead, &found) ||
        number_read_count(found.start, found.length, length) != NUMBER_OK ||
        !scan_any_word(&ahead, &found) || name_find(channels, found.start, found.length) < 0) {
        return false;
    }
    /* A decimal comma splits sigma in two. */
    if (scan_any_word(&ahead, &found) && ahead.at[0] == ',' && found.line > 2) {
        ahead.at += 1 + strspn(ahead.at + 1, "0123456789");
    }
    *scan = ahead;
    return true;
}

bool plain_read_order(const char *text, const mask_hints *hints, ranking *found, problem *why) {
    scanner scan = scan_start(text);
    uint64_t length = 0;
    if (!plain_pass_order_heading(&scan, &length)) {
        return REJECT(why, "an AFF3CT file has four lines: N, awgn, sigma or *, and the indices");
    }
    if (!is_mask_length(length)) {
        return REJECT(why,
                      "the length %" PRIu64 " on its first line is not a power of two from 2 "
                      "to %u",
                      length, POLARCONS_MAX_LENGTH);
    }
    /* The scores are followed by a byte for each bit, which detects repeated indices. */
    *found = (ranking){.scores = calloc((size_t)length, sizeof *found->scores + 1),
                       .length = (uint32_t)length};
    if (!found->scores) {
        return reject_for_memory(why);
    }
    uint32_t count = 0;
    for (word next; scan_any_word(&scan, &next); count++) {
        uint32_t index = 0;
        if (!read_index(&next, hints, found->length, (uint8_t *)(found->scores + length), &index,
                        why)) {
            return false;
        }
        found->scores[index] = -(double)count;
    }
    if (count < length) {
        return REJECT(why,
                      "line %zu: the order is truncated after %" PRIu32 " of %" PRIu64
                      " indices; copy the whole file",
                      scan.line, count, length);
    }
    const step_count steps = steps_of(found->scores, found->length, 1).set;
    return steps.broken <= 3 * steps.kept ||
           mask_doubt(hints, why,
                      "this looks reversed: AFF3CT's order starts with the most reliable bit, and "
                      "this with the least; if so, use --from sequence");
}
