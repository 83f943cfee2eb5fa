#include "format/forms/advice.h"

#include "format/forms/numbers.h"
#include "format/mask.h"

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

/* Every code freezes its first bit, and all but shortened ones use their last. */
static const char *advice_on_numbers(const number_list *list) {
    if (!list->whole) {
        return list->distinct > 3 ? "; scores are read if each bit has one, and they rise or fall "
                                    "with its reliability"
                                  : "";
    }
    const bool nearly_all = (double)list->distinct >= 0.85 * list->most && list->count >= 7;
    if (nearly_all && !list->monotone && list->distinct > 3) {
        return "; if this is a reliability sequence, it must list each index once, up to a power "
               "of two";
    }
    const bool only_counts =
        nearly_all && list->most - list->least < (double)list->count && list->least <= 1;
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
        problem_describe(why,
                         "these are hexadecimal words, whose order of bits no file states; write "
                         "the mask as a digit for each bit, from bit 0 on");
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
    } else if (numeric && list.count > 1) {
        const size_t used = strlen(why->text);
        snprintf(why->text + used, sizeof why->text - used, "%s", advice_on_numbers(&list));
    }
    free(list.values);
    if (unread.out_of_memory) {
        *why = unread;
    }
}
