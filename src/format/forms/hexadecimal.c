#include "format/forms/plain.h"

#include <ctype.h>
#include <strings.h>

/* Counts the digits, and fills the mask if there is one. */
static bool scan_digits(const char *text, run_record *record, size_t *digits, problem *why) {
    scanner scan = scan_start(text);
    scan.past_titles = true;
    *digits = 0;
    for (word found; scan_any_word(&scan, &found);) {
        const size_t prefix = found.length > 2 && strncasecmp(found.start, "0x", 2) == 0 ? 2 : 0;
        for (size_t i = prefix; i < found.length; i++, ++*digits) {
            const int letter = tolower((unsigned char)found.start[i]);
            if (!isxdigit(letter)) {
                return REJECT(why, WORD_AT "is not hexadecimal", WORD_PARTS(found));
            }
            const unsigned value = (unsigned)(letter - (isdigit(letter) ? '0' : 'a' - 10));
            for (size_t bit = 4 * *digits; bit < MIN(4 * *digits + 4, record->mask_length); bit++) {
                record->mask[bit] = value >> (3 - bit % 4) & 1;
            }
        }
    }
    return true;
}

/* Only the shortest masks end within a digit, and -N tells those. */
bool plain_read_hexadecimal(const char *text, const mask_hints *hints, run_record *record,
                            problem *why) {
    size_t digits = 0;
    if (!scan_digits(text, record, &digits, why)) {
        return false;
    }
    const bool ends_within =
        hints->sent_bits + 2 == 4 * digits && hints->rate_match == POLARCONS_MATCH_NONE;
    const size_t length = ends_within ? hints->sent_bits : 4 * digits;
    if (!is_levels_length(length, hints->levels)) {
        return REJECT(why, "%zu hexadecimal digits make %zu bits, not %s; keep any leading zeros",
                      digits, length, levels_lengths(hints->levels).text);
    }
    return mask_allocate(record, (uint32_t)length, why) && scan_digits(text, record, &digits, why);
}
