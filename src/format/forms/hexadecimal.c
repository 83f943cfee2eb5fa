#include "format/forms/forms.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A hexadecimal mask is a series of words. Plain words are runs of digits, which may be split
 * anywhere. Literals such as 0x1f and 8'h1f are numbers, which may lack their leading zeros. */
typedef struct {
    word digits;        /* with any underscores */
    size_t count;       /* of the digits */
    size_t stated_bits; /* of a Verilog literal, or 0 */
    bool is_literal;
} hex_word;

/* The words follow any declaration, such as `const uint8_t mask[8] =`. */
static scanner start_of_words(const char *text, size_t *declared_bits) {
    scanner scan = scan_start(text);
    scan.past_titles = true;
    scanner start = scan;
    size_t bits = 0;
    for (word found; scan_any_word(&scan, &found);) {
        const char *equals = memchr(found.start, '=', found.length);
        const char *type = found.start + (*found.start == 'u');
        bits = strncmp(type, "int", 3) == 0 ? strtoul(type + 3, NULL, 10) : bits;
        if (equals) {
            *declared_bits = bits <= 64 ? bits : 0;
            scan.at = equals + 1;
            return scan;
        }
    }
    return start;
}

static bool next_word(scanner *scan, hex_word *found) {
    word *digits = &found->digits;
    *found = (hex_word){.count = 0};
    if (!scan_any_word(scan, digits)) {
        return false;
    }
    size_t prefix = digits->length > 2 && strncasecmp(digits->start, "0x", 2) == 0 ? 2 : 0;
    if (strncasecmp(scan->at, "'h", 2) == 0) {
        found->stated_bits = strtoul(digits->start, NULL, 10);
        prefix = scan_word(scan, digits);
    } else if (digits->length == 1 && tolower((unsigned char)*digits->start) == 'x' &&
               *scan->at == '"') {
        (void)scan_word(scan, digits); /* VHDL */
    }
    found->is_literal = prefix > 0;
    digits->start += prefix;
    digits->length -= prefix;
    while (found->is_literal && digits->length > 1 &&
           strchr("uUlL", digits->start[digits->length - 1])) {
        digits->length--;
    }
    for (size_t i = 0; i < digits->length; i++) {
        found->count += digits->start[i] != '_';
    }
    return true;
}

typedef struct {
    size_t words, digits, widest, stated_bits;
    bool has_literal, has_decimal;
} hex_census;

static bool take_census(scanner scan, hex_census *all, problem *why) {
    for (hex_word found; next_word(&scan, &found); all->words++) {
        if (strspn(found.digits.start, "0123456789abcdefABCDEF_") < found.digits.length) {
            return REJECT(why, WORD_AT "is not hexadecimal", WORD_PARTS(found.digits));
        }
        all->digits += found.count;
        all->widest = MAX(all->widest, found.count);
        all->stated_bits = MAX(all->stated_bits, found.stated_bits);
        all->has_literal |= found.is_literal;
        all->has_decimal |= !found.is_literal && found.count > 1;
    }
    return !(all->has_literal && all->has_decimal) ||
           REJECT(why,
                  "some of these words are hexadecimal literals and some are not; write all alike");
}

/* The width of a word in bits. It comes from the file or from -N if possible, and otherwise suits
 * the widest word. */
static size_t word_width(const hex_census *all, const mask_hints *hints) {
    const size_t widest = 4 * all->widest;
    if (all->stated_bits > 0) {
        return MIN(all->stated_bits, POLARCONS_MAX_LENGTH + 1);
    }
    if (!all->has_literal && all->digits == all->words * all->widest) {
        return widest;
    }
    const bool fits = hints->rate_match == POLARCONS_MATCH_NONE &&
                      hints->sent_bits % all->words == 0 && hints->sent_bits / all->words >= widest;
    if (fits) {
        return hints->sent_bits / all->words;
    }
    const bool is_whole =
        all->words > POLARCONS_MAX_LENGTH || is_levels_length(all->words * widest, hints->levels);
    return is_whole ? widest : (size_t)1 << ceil_log2((uint32_t)widest);
}

/* If `width` is 0, each word has four bits for each of its digits. */
static bool fill_mask(scanner scan, size_t width, bool lsb_first, run_record *record,
                      problem *why) {
    size_t first = 0;
    for (hex_word found; next_word(&scan, &found);) {
        const size_t bits = width > 0 ? width : 4 * found.count;
        size_t power = 0;
        for (size_t i = found.digits.length; i-- > 0;) {
            const int letter = tolower((unsigned char)found.digits.start[i]);
            const unsigned value = (unsigned)(letter - (isdigit(letter) ? '0' : 'a' - 10));
            for (unsigned digit = 0; letter != '_' && digit < 4; digit++, power++) {
                const size_t bit = first + (lsb_first ? power : bits - 1 - power);
                if (power < bits && bit < record->mask_length) {
                    record->mask[bit] = value >> digit & 1;
                } else if (power >= bits && (value >> digit & 1)) {
                    return REJECT(why, WORD_AT "does not fit in %zu bits", WORD_PARTS(found.digits),
                                  bits);
                }
            }
        }
        first += bits;
    }
    return true;
}

bool plain_read_hexadecimal(const char *text, mask_hints *hints, run_record *record, problem *why) {
    hex_census all = {0};
    const scanner scan = start_of_words(text, &all.stated_bits);
    if (!take_census(scan, &all, why)) {
        return false;
    }
    const bool are_numbers = all.words > 0 && (all.has_literal || hints->lsb_first);
    const size_t width = are_numbers ? word_width(&all, hints) : 0;
    const size_t bits = are_numbers ? all.words * width : 4 * all.digits;
    /* A mask of 2 bits fills only half a digit, which -N 2 reveals. */
    const bool ends_within =
        hints->sent_bits + 2 == bits && hints->rate_match == POLARCONS_MATCH_NONE;
    const size_t length = ends_within ? hints->sent_bits : bits;
    if (!is_levels_length(length, hints->levels)) {
        return REJECT(why, "%zu hexadecimal digits make %zu bits, not %s; keep any leading zeros",
                      all.digits, length, levels_lengths(hints->levels).text);
    }
    const size_t word_bits = are_numbers ? width : 4 * all.widest;
    hints->word_bits = word_bits * all.words == length ? (uint32_t)word_bits : 0;
    return mask_allocate(record, (uint32_t)length, why) &&
           fill_mask(scan, width, hints->lsb_first, record, why);
}
