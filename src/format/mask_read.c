#include "format/mask.h"

#include "format/parity.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define INDICES_HINT "for a list of indices add --from info -N LENGTH"

bool is_mask_length(uint64_t length) {
    return length >= 2 && length <= POLARCONS_MAX_LENGTH && (length & (length - 1)) == 0;
}

bool mask_allocate(run_record *record, uint32_t length, problem *why) {
    record->mask = calloc(length, 1);
    record->mask_length = length;
    return record->mask || reject_for_memory(why);
}

/* "1 10 11" is as much a list of indices as the mask 11011. */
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

/* Lines that start after `end`, if that is not null, are no part of the mask. */
static bool read_digits(const char *text, const mask_hints *hints, const char *end,
                        run_record *record, problem *why) {
    const size_t size = strlen(text);
    const size_t capacity = size < POLARCONS_MAX_LENGTH ? size : POLARCONS_MAX_LENGTH;
    if (!mask_allocate(record, (uint32_t)capacity + 1, why)) {
        return false;
    }
    scanner scan = scan_start(text);
    size_t count = 0;
    size_t last_line = 0;
    while (scan_line(&scan) && (!end || scan.line_start <= end)) {
        if (!list_read_bits(&scan, "is not a mask digit; " INDICES_HINT, record->mask, capacity,
                            &count, why)) {
            return false;
        }
        last_line = scan.line;
    }
    if (count == 0) {
        return REJECT(why, "%s; a mask is N digits, 1 for information and 0 for frozen",
                      text[strspn(text, " \t\n")] ? "no mask digits, only text"
                                                  : "the file is empty");
    }
    if (!hints->has_format && could_be_indices(text)) {
        return REJECT(why, "this could be a mask or indices; add --from mask, or " INDICES_HINT);
    }
    if (!is_mask_length(count)) {
        return REJECT(
            why,
            "line %zu: the mask ends at length %zu, which is not a power of two from 2 to "
            "%u; look for lost or extra digits",
            last_line, count, POLARCONS_MAX_LENGTH);
    }
    record->mask_length = (uint32_t)count;
    return true;
}

static bool read_index(const word *found, const mask_hints *hints, run_record *record,
                       uint32_t *index, problem *why) {
    if (list_read_index(found, hints->one_based, record->mask_length, record->mask, index, why)) {
        return true;
    }
    uint64_t value = 0;
    if (number_read_count(found->start, found->length, &value) == NUMBER_OK &&
        value == (hints->one_based ? 0 : record->mask_length)) {
        const size_t used = strlen(why->text);
        snprintf(why->text + used, sizeof why->text - used,
                 "; if they count from %d, %s "
                 "--from-one-based",
                 !hints->one_based, hints->one_based ? "drop" : "add");
    }
    return false;
}

static bool read_indices(const char *text, const mask_hints *hints, run_record *record,
                         problem *why) {
    if (!is_mask_length(hints->length)) {
        return REJECT(why, "a list of indices does not tell the code's length; add -N LENGTH");
    }
    if (!mask_allocate(record, hints->length, why)) {
        return false;
    }
    scanner scan = scan_start(text);
    bool any = false;
    for (word found; scan_any_word(&scan, &found); any = true) {
        uint32_t index = 0;
        if (!read_index(&found, hints, record, &index, why)) {
            return false;
        }
    }
    return any || hints->has_ones ||
           REJECT(why, "the list of indices is empty; if that is meant, confirm it with -K");
}

/* N, the channel and its noise level. */
static bool read_order_heading(scanner *scan, uint64_t *length) {
    static const char *const channels[] = {"awgn", "bec", "bsc", "rayleigh", NULL};
    word found;
    return scan_any_word(scan, &found) &&
           number_read_count(found.start, found.length, length) == NUMBER_OK &&
           scan_any_word(scan, &found) && name_find(channels, found.start, found.length) >= 0;
}

static bool read_order(const char *text, const mask_hints *hints, run_record *record,
                       problem *why) {
    scanner scan = scan_start(text);
    uint64_t length = 0;
    word found;
    if (!read_order_heading(&scan, &length) || !scan_any_word(&scan, &found)) {
        return REJECT(why,
                      "line %zu: an AFF3CT file has four lines: N, awgn, sigma or *, and the "
                      "indices",
                      scan.line);
    }
    if (!is_mask_length(length)) {
        return REJECT(why,
                      "the length %" PRIu64 " on its first line is not a power of two from 2 "
                      "to %u",
                      length, POLARCONS_MAX_LENGTH);
    }
    if (!hints->has_ones || hints->ones > length) {
        return REJECT(why,
                      "an AFF3CT file ranks all %" PRIu64 " bits; say where to cut it with a -K "
                      "that, with the CRC, is at most that",
                      length);
    }
    if (!mask_allocate(record, (uint32_t)length, why)) {
        return false;
    }
    /* A decimal comma splits sigma in two. */
    if (scan.at[0] == ',' && found.line > 2) {
        scan.at += 1 + strspn(scan.at + 1, "0123456789");
    }
    enum { BEYOND_CUT = 2 }; /* the low bit is the mask; any mark shows a repeat */
    uint32_t count = 0;
    for (; scan_any_word(&scan, &found); count++) {
        uint32_t index = 0;
        if (!read_index(&found, hints, record, &index, why)) {
            return false;
        }
        record->mask[index] = count < hints->ones ? 1 : BEYOND_CUT;
    }
    for (uint32_t i = 0; i < length; i++) {
        record->mask[i] &= 1;
    }
    return count == length || REJECT(why,
                                     "line %zu: the order is truncated after %" PRIu32
                                     " of %" PRIu64 " indices; copy the whole file",
                                     found.line, count, length);
}

static data_format detect_format(const char *text) {
    const char *start = text + strspn(text, " \t\n");
    const char *inside = start + strspn(start, "[ \t\n");
    if (*inside == '{' && strchr("\"}", inside[1 + strspn(inside + 1, " \t\n")])) {
        return FORMAT_JSON;
    }
    scanner scan = scan_start(text);
    uint64_t length = 0;
    if (read_order_heading(&scan, &length)) {
        return FORMAT_AFF3CT;
    }
    if (strstr(text, "polarcons_mask[")) {
        return FORMAT_C;
    }
    if (parity_looks_like_spec(text)) {
        return FORMAT_SPEC;
    }
    return parity_find_rows(text) ? FORMAT_PARITY : FORMAT_MASK;
}

uint32_t mask_reverse_index(uint32_t index, uint32_t length) {
    uint32_t reversed = 0;
    for (uint32_t bit = 1; bit < length; bit <<= 1) {
        reversed = reversed << 1 | ((index & bit) != 0);
    }
    return reversed;
}

static void normalise(uint8_t *mask, uint32_t length, bool inverted, bool bit_reversed) {
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t partner = bit_reversed ? mask_reverse_index(i, length) : i;
        if (partner >= i) {
            const uint8_t own = mask[i];
            mask[i] = mask[partner] != inverted;
            mask[partner] = own != inverted;
        }
    }
}

static bool read_format(const char *text, const mask_hints *hints, data_format format,
                        run_record *record, problem *why) {
    const char *rows = format == FORMAT_PARITY ? parity_find_rows(text) : NULL;
    json_value root = NULL;
    switch (format) {
    case FORMAT_INFO:
    case FORMAT_FROZEN:
        return read_indices(text, hints, record, why);
    case FORMAT_AFF3CT:
        return read_order(text, hints, record, why);
    case FORMAT_C:
        return read_digits(text, hints, strstr(text, "};"), record, why) &&
               parity_read_header(text, record, why);
    case FORMAT_PARITY:
        return read_digits(text, hints, rows ? rows - 1 : NULL, record, why) &&
               parity_read_rows(text, hints->one_based, record, why);
    case FORMAT_SPEC:
        return parity_read_spec(text, hints->one_based, record, why);
    case FORMAT_JSON:
        return record_read(text, &root, record, why);
    default:
        return read_digits(text, hints, NULL, record, why);
    }
}

bool mask_read(const char *text, const mask_hints *hints, run_record *record, data_format *format,
               problem *why) {
    *format = hints->has_format ? hints->format : detect_format(text);
    const bool indexed = *format >= FORMAT_INFO && *format != FORMAT_C && *format != FORMAT_JSON;
    if (hints->one_based && !indexed) {
        return REJECT(why, "--from-one-based applies to indices; drop it, or " INDICES_HINT);
    }
    if (*format == FORMAT_JSON && hints->bit_reversed) {
        return REJECT(why, "a record is always in natural order; drop --from-bit-reversed");
    }
    if (!read_format(text, hints, *format, record, why)) {
        return false;
    }
    if (hints->bit_reversed && record_has_parity(record)) {
        return REJECT(why, "parity bits sum earlier bits, so they are in natural order; drop "
                           "--from-bit-reversed");
    }
    normalise(record->mask, record->mask_length,
              *format == FORMAT_FROZEN_MASK || *format == FORMAT_FROZEN, hints->bit_reversed);
    return true;
}

bool mask_looks_inverted(const uint8_t *mask, uint32_t length) {
    /* An index with more binary ones tends to be more reliable, and index 0 is the worst. */
    uint64_t bits[2] = {0, 0};
    uint64_t binary_ones[2] = {0, 0};
    for (uint32_t i = 0; i < length; i++) {
        bits[mask[i]]++;
        for (uint32_t rest = i; rest != 0; rest &= rest - 1) {
            binary_ones[mask[i]]++;
        }
    }
    return mask[0] && binary_ones[1] * bits[0] < binary_ones[0] * bits[1];
}
