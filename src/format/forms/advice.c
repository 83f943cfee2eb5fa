/* Recognises files that could be mistaken for a mask, and tells the user how to correct them. */
#include "format/forms/forms.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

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
