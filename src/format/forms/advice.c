#include "format/forms/advice.h"

#include "format/forms/numbers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* 0x17, Verilog's 8'h17, or a bare run with several digits that no mask has. */
static bool is_hexadecimal(const word *found) {
    const size_t prefix = strncasecmp(found->start, "0x", 2) == 0 ? 2 : 0;
    const bool verilog = found->column > 1 && found->start[-1] == '\'' && *found->start == 'h';
    const size_t digits = strspn(found->start + prefix + verilog, "0123456789abcdefABCDEF");
    if (prefix > 0 || verilog) {
        return digits > 0;
    }
    size_t others = 0;
    for (size_t i = 0; i < digits; i++) {
        others += found->start[i] > '1';
    }
    return digits == found->length && digits >= 8 && others > 1 + digits / 16;
}

static bool has_hexadecimal(const char *text) {
    scanner scan = scan_start(text);
    scan.past_titles = true;
    for (word found; scan_any_word(&scan, &found);) {
        if (is_hexadecimal(&found)) {
            return true;
        }
    }
    return false;
}

/* The columns of a table that has a line for each bit, and too many to tell which ranks; else 0. */
static size_t excess_columns(const char *text) {
    scanner scan = scan_start(text);
    size_t columns = 0;
    size_t lines = 0;
    bool only_bits = true;
    for (; scan_line(&scan); lines++) {
        size_t count = 0;
        for (word found; scan_word(&scan, &found); count++) {
            only_bits = only_bits && (count > 0 || word_bit(&found) >= 0);
        }
        if (count < 3 || count > 6 || (lines > 0 && count != columns)) {
            return 0;
        }
        columns = count;
    }
    return lines >= 8 && is_mask_length(lines) && !only_bits ? columns : 0;
}

static bool has_nearly_all(const number_list *list) {
    return list->whole && (double)list->distinct >= 0.85 * list->most && list->count >= 7;
}

/* Whether the values before the first that is no number are small indices, and so no mask's. */
static bool starts_with_indices(const number_list *list) {
    size_t indices = 0;
    for (size_t i = 0; i < list->count; i++) {
        indices += list->values[i] >= 2 && list->values[i] < 100;
    }
    return indices > 1;
}

/* Every code freezes its first bit, and all but shortened ones use their last. */
static const char *advice_on_numbers(const number_list *list) {
    if (!list->whole) {
        return list->distinct > 3 ? "; scores are read if each bit has one, and they rise or fall "
                                    "with its reliability"
                                  : "";
    }
    const bool only_counts =
        has_nearly_all(list) && list->most - list->least < (double)list->count && list->least <= 1;
    if (only_counts || list->distinct < list->count || list->most > POLARCONS_MAX_LENGTH) {
        return "";
    }
    if (list->least <= 1) {
        return list->least == 0 ? "; for a list of frozen bits add --from frozen -N LENGTH"
                                : "; for a list of frozen bits from 1 add --from frozen -N LENGTH "
                                  "--from-one-based";
    }
    return is_mask_length((uint64_t)list->most)
               ? "; for a list of information bits from 1 add --from info -N LENGTH "
                 "--from-one-based"
               : "; for a list of information bits add --from info -N LENGTH";
}

void advise_on(const char *text, problem *why) {
    if (has_hexadecimal(text)) {
        problem_describe(why, "these are hexadecimal words, whose order of bits no file states; if "
                              "bit 0 is on top of the first digit use --from hex, and if it is the "
                              "least significant bit of the first word, add --from-lsb-first");
        return;
    }
    number_list list;
    problem unread = {0};
    const bool numeric = numbers_read(scan_start(text), &list, &unread);
    const size_t columns = excess_columns(text);
    if (columns > 0 && !(numeric && list.whole && list.distinct == list.count)) {
        problem_describe(
            why, "this is a table of %zu columns; keep the indices, and their rank or score",
            columns);
    } else if (numeric && has_nearly_all(&list) && !list.monotone && list.distinct > 3) {
        problem_describe(why,
                         "these %zu values, %zu of them different, are no mask; a reliability "
                         "sequence lists each index once, up to a power of two",
                         list.count, list.distinct);
    } else if (!numeric && starts_with_indices(&list)) {
        *why = unread;
    } else if (numeric && list.count > 1) {
        problem_extend(why, "%s", advice_on_numbers(&list));
    }
    free(list.values);
    if (unread.out_of_memory) {
        *why = unread;
    }
}

/* Whether `at` starts like u18, u_18 or u[18]. */
static bool names_bit(const char *at) {
    return isalpha((unsigned char)*at) && isdigit((unsigned char)at[1 + strspn(at + 1, "_[({")]);
}

bool refuse_other_codes(const char *text, problem *why) {
    scanner scan = scan_start(text);
    word found;
    uint64_t sizes[6];
    size_t count = 0;
    const bool has_six = scan_line(&scan) && scan_words_left(scan) == 6;
    while (has_six && count < 6 && scan_count(&scan, &found, &sizes[count])) {
        count++;
    }
    if (count == 6 && sizes[0] > 1 && sizes[1] <= sizes[0] && scan_any_word(&scan, &found) &&
        !word_is_value(&found)) {
        return REJECT(why,
                      WORD_AT "names a kernel, as in the specification of a code with other "
                              "kernels; polarcons has only Arikan's 2 x 2, and reads no such file",
                      WORD_PARTS(found));
    }
    scan = scan_start(text);
    scan.past_titles = true;
    while (scan_line(&scan) && scan_word(&scan, &found)) {
        const char *right = found.start + strcspn(found.start, "=\n");
        if (*right == '=' && names_bit(found.start) &&
            names_bit(right + 1 + strspn(right + 1, " \t"))) {
            return REJECT(why,
                          "line %zu is an equation; " PARITY_FORM
                          "; convert makes the mask from a file with the indices alone",
                          scan.line);
        }
    }
    return true;
}

bool refuse_source_code(const char *text, problem *why) {
    scanner scan = scan_start(text);
    word sign = {.start = NULL};
    bool closed = false;
    for (word found; scan_any_word(&scan, &found);) {
        const char *before = found.start;
        while (before > scan.line_start && strchr(" \t'", before[-1])) {
            before--;
        }
        if (!sign.start && strchr("+-", *found.start) && before > scan.line_start &&
            strchr("])", before[-1])) {
            sign = found;
        } else if (closed && !word_is_value(&found)) {
            return REJECT(why,
                          WORD_AT "follows an array, so this looks like source code; put the "
                                  "array's values in a file of their own",
                          WORD_PARTS(found));
        }
        const char *next = scan.at + strspn(scan.at, " \t\n,;)\"'");
        closed |= *next == ']' || *next == '}';
    }
    return !sign.start ||
           REJECT(why, WORD_AT "does arithmetic on the list; delete it, %s", WORD_PARTS(sign),
                  *sign.start == '+' ? "since indices count from 0 here"
                                     : "and add --from-one-based if the list counts from 1");
}
