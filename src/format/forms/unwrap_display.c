/* Removes the row numbers, column numbers and sizes that programs print around an array. */
#include "format/forms/forms.h"

#include <string.h>

static const char DIGITS[] = "0123456789";

static const char *next_line(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at != '\0');
}

/* MATLAB's `Columns 1 through 8`, and the `[9]` with which R starts a line. */
bool unwrap_line_marks(char *text, problem *why) {
    size_t rows = 0;
    bool in_columns = false;
    size_t line = 1;
    for (const char *at = text; *at != '\0'; at = next_line(at), line++) {
        const char *start = at + strspn(at, " \t");
        const size_t digits = *start == '[' ? strspn(start + 1, DIGITS) : 0;
        if (strncmp(start, "Column", 6) == 0 && scan_words_left(scan_start(start)) <= 4 &&
            strspn(start + 6 + strspn(start + 6, "s "), DIGITS) > 0 &&
            strspn(start + 6, "s ") > 0) {
            blank_out(text, start, next_line(start));
            in_columns = true;
            rows = 0;
        } else if (digits > 0 && strncmp(start + 1 + digits, "] ", 2) == 0 &&
                   !strchr("[\n", start[2 + digits + strspn(start + 2 + digits, " ")])) {
            blank_out(text, start, start + 2 + digits);
        } else if (in_columns && scan_words_left(scan_start(start)) > 0 && ++rows > 1) {
            return REJECT(
                why, "line %zu: this is MATLAB's display of a matrix; keep one of its rows", line);
        }
    }
    return true;
}

/* Drops the line of column numbers that pandas prints. That line cannot be data: no list of indices
 * has 0 twice, and no mask has a 2 or a first row that is shorter than the second. */
static void drop_column_numbers(char *text, const mask_hints *hints) {
    scanner scan = scan_start(text);
    const size_t columns = scan_line(&scan) ? scan_column_numbers(scan, 0) : 0;
    scanner below = scan;
    const size_t words = columns > 0 && scan_line(&below) ? scan_words_left(below) : 0;
    word found;
    if (words > 0 && (words == columns + 1 || (words == columns && columns > 2)) &&
        scan_word(&below, &found) && word_bit(&found) == 0) {
        mask_pass_over(hints, (line_span){scan.line, scan.line}, "as column numbers");
        blank_out(text, scan.at, next_line(scan.at));
    }
}

/* Drops row numbers before a column of bits or indices. The sequence reader handles its own. */
static void drop_row_numbers(char *text, const mask_hints *hints) {
    const bool listed = mask_format_is_list(hints->format);
    uint64_t rows = 0;
    uint64_t base = 0;
    word number;
    for (scanner scan = scan_start(text); scan_line(&scan); rows++) {
        uint64_t value = 0;
        word entry;
        if (scan_words_left(scan) != 2 || !scan_count(&scan, &number, &value) ||
            !scan_word(&scan, &entry) || (!listed && word_bit(&entry) < 0)) {
            return;
        }
        base = rows == 0 ? value : base;
        if (base > 1 || value != base + rows) {
            return;
        }
    }
    if (rows >= 4) {
        mask_remark(hints, false, "its first column is taken as row numbers");
        for (scanner scan = scan_start(text); scan_line(&scan) && scan_word(&scan, &number);) {
            blank_out(text, number.start, number.start + number.length);
        }
    }
}

/* The sizes that a first line may state about the values after it. False if there are none. */
static bool find_sizes(scanner rest, const mask_hints *hints, uint64_t sizes[3]) {
    const bool listed = mask_format_is_list(hints->format);
    sizes[0] = listed ? hints->length : 0;
    sizes[1] = 0;
    for (word found; scan_any_word(&rest, &found);) {
        if (listed) {
            sizes[1]++;
        } else if (word_is_digit_run(&found)) {
            sizes[0] += found.length;
            for (size_t i = 0; i < found.length; i++) {
                sizes[1] += found.start[i] == '1';
            }
        } else if (word_bit(&found) >= 0) {
            sizes[0]++;
            sizes[1] += word_bit(&found) == 1;
        } else {
            return false;
        }
    }
    sizes[2] = sizes[0] - sizes[1];
    return listed ? sizes[1] > 1 : sizes[0] >= 8 && is_mask_length(sizes[0]);
}

/* Drops sizes at the start of the text. In a list of indices, a size could also be an index. It
 * counts as a size only if it has its own line above a longer line, or if it is out of order in a
 * list that otherwise rises. */
static void drop_sizes(char *text, const mask_hints *hints) {
    scanner scan = scan_start(text);
    if (!scan_line(&scan)) {
        return;
    }
    const size_t words = scan_words_left(scan);
    const size_t stated = words <= 3 ? words : 1;
    const size_t line = scan.line;
    const char *start = scan.at;
    uint64_t values[3] = {0, 0, 0};
    uint64_t last = 0;
    uint64_t sizes[3];
    word found;
    bool binary = true;
    for (size_t i = 0; i < stated; i++) {
        if (!scan_count(&scan, &found, &values[i])) {
            return;
        }
        last = values[i];
        binary = binary && word_is_digit_run(&found);
    }
    const char *end = scan.at;
    const bool listed = mask_format_is_list(hints->format);
    if ((binary && !listed) || !find_sizes(scan, hints, sizes)) {
        return;
    }
    for (size_t i = 0; i < stated; i++) {
        if (values[i] != sizes[0] && values[i] != sizes[1] && values[i] != sizes[2]) {
            return;
        }
    }
    scanner below = scan;
    const bool stands_apart =
        stated == words && scan_line(&below) && scan_words_left(below) > words;
    uint64_t first = 0;
    uint64_t previous = 0;
    bool rises = true;
    for (size_t i = 0; listed && scan_any_word(&scan, &found); i++) {
        uint64_t value = 0;
        rises &= number_read_count(found.start, found.length, &value) == NUMBER_OK &&
                 (i == 0 || value > previous);
        first = i == 0 ? value : first;
        previous = value;
    }
    if (!listed || stands_apart || (rises && last >= first)) {
        mask_remark(hints, false, "line %zu: '%.*s' is taken as the size of what follows", line,
                    (int)(end - start - (ptrdiff_t)strspn(start, " \t")),
                    start + strspn(start, " \t"));
        blank_out(text, start, end);
    }
}

/* Refuses a line that looks like a title but could be a labelled row of indices. */
static bool check_titles(const char *text, problem *why) {
    scanner data = scan_start(text);
    const char *end = scan_line(&data) ? data.line_start : text;
    scanner scan = scan_start(text);
    scan.past_titles = true;
    while (scan_line(&scan) && scan.line_start < end) {
        const size_t words = scan_words_left(scan);
        size_t values = 0;
        bool set_off = false;
        for (word found; scan_word(&scan, &found);) {
            values += word_is_value(&found);
            set_off |=
                strchr("(=:", found.start[found.length]) || memchr(found.start, '=', found.length);
        }
        if (values >= 2 && values + 1 == words && !set_off) {
            return REJECT(why,
                          "line %zu could be a title or a labelled row of indices; start it with # "
                          "if it is a title, or else delete the label",
                          scan.line);
        }
    }
    return true;
}

bool unwrap_display(char *text, const mask_hints *hints, problem *why) {
    if (mask_format_is_list(hints->format) && !check_titles(text, why)) {
        return false;
    }
    drop_column_numbers(text, hints);
    drop_row_numbers(text, hints);
    drop_sizes(text, hints);
    return true;
}
