#include "format/text/scan.h"

#include "format/names.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool is_separator(char character) {
    return character != '\0' && !is_digit(character) && strchr(" \t,;[](){}\"'`\\", character);
}

static bool ends_line(char character) {
    return character == '\0' || character == '\n';
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Whether a mark for a missing value, such as #N/A, starts here. Such a mark must not be skipped as
 * a comment or a title. */
static bool is_missing_value(const char *at) {
    static const char *const marks[] = {"#N/A",    "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!",
                                        "#VALUE!", "n/a",     "na",     "none",   "null",  NULL};
    return name_find(marks, at, strcspn(at, " \t\n,;\"])")) >= 0;
}

static bool starts_comment(const char *at) {
    return (*at == '#' && !is_missing_value(at)) || *at == '%' ||
           (*at == '/' && (at[1] == '/' || at[1] == '*'));
}

static const char *skip_comment(const char *at) {
    const bool closes = starts_with(at, "/*");
    while (!ends_line(*at) && !(closes && starts_with(at, "*/"))) {
        at++;
    }
    return ends_line(*at) ? at : at + 2;
}

static const char *word_end(const scanner *scan, const char *start) {
    for (const char *at = start + 1;; at++) {
        if (is_digit(*at)) {
            continue;
        }
        const bool in_number =
            is_digit(at[-1]) && ((*at == ',' && scan->decimal_comma && is_digit(at[1])) ||
                                 (*at == '%' && scan->percentages));
        if (!in_number && (ends_line(*at) || is_separator(*at) || starts_comment(at))) {
            return at;
        }
    }
}

/* The parts of np.array([...], dtype=int) and its kin, and MATLAB's continuation mark. */
static bool is_syntax(const word *found) {
    static const char *const constructors[] = {"array", "tensor", "logical", "uint8",
                                               "int8",  "double", "c",       NULL};
    const char *after = found->start + found->length;
    if (is_digit(*found->start)) {
        return false;
    }
    if (*after == '(') {
        return starts_with(found->start, "np.") || starts_with(found->start, "numpy.") ||
               starts_with(found->start, "torch.") ||
               name_find(constructors, found->start, found->length) >= 0;
    }
    return starts_with(found->start, "dtype=") ||
           (found->length == 3 && starts_with(found->start, "...") &&
            ends_line(after[strspn(after, " \t")]));
}

bool scan_word(scanner *scan, word *found) {
    while (!ends_line(*scan->at)) {
        if (is_separator(*scan->at)) {
            scan->at++;
        } else if (starts_comment(scan->at)) {
            scan->at = skip_comment(scan->at);
        } else {
            const char *start = scan->at;
            scan->at = word_end(scan, start);
            *found = (word){start, (size_t)(scan->at - start), scan->line,
                            (size_t)(start - scan->line_start) + 1};
            if (!is_syntax(found)) {
                return true;
            }
        }
    }
    return false;
}

bool word_is_digit_run(const word *found) {
    return strspn(found->start, "01") >= found->length;
}

int word_bit(const word *found) {
    static const char *const truths[] = {"false", "true", "np.false_", "np.true_", NULL};
    const int truth = name_find(truths, found->start, found->length);
    if (truth >= 0) {
        return truth % 2;
    }
    /* 0001.0 is a run of digits that a spreadsheet has mangled, not the number 1. */
    double value = 0;
    if ((found->length > 1 && is_digit(found->start[0]) && is_digit(found->start[1])) ||
        number_read_real(found->start, found->length, &value) != NUMBER_OK ||
        (value != 0 && value != 1)) {
        return -1;
    }
    return value == 1;
}

int word_shown_length(const word *found) {
    size_t length = found->length < 32 ? found->length : 32;
    while (length < found->length && (found->start[length] & 0xC0) == 0x80) {
        length++;
    }
    return (int)length;
}

bool word_is_value(const word *found) {
    double value = 0;
    const bool is_complex = found->length > 1 && strchr("ij", found->start[found->length - 1]) &&
                            strspn(found->start, "0123456789.+-eE") == found->length - 1;
    return is_complex || word_is_digit_run(found) || word_bit(found) >= 0 ||
           is_missing_value(found->start) ||
           number_read_real(found->start, found->length, &value) != NUMBER_MALFORMED;
}

typedef struct {
    size_t values, others, letters, binary_digits;
} census;

static census take_census(scanner scan) {
    census line = {0};
    for (word found; scan_word(&scan, &found);) {
        *(word_is_value(&found) ? &line.values : &line.others) += 1;
        for (size_t i = 0; i < found.length; i++) {
            const unsigned char character = (unsigned char)found.start[i];
            line.letters += isalpha(character) || character >= 0x80;
            line.binary_digits += character == '0' || character == '1';
        }
    }
    return line;
}

/* Steps over the `mask =` of `mask = [0 1]`, though not over the `N =` of the title `N = 8`. */
static bool skip_assignment(scanner *scan) {
    scanner rest = *scan;
    rest.at += strcspn(rest.at, "=:\n");
    if (ends_line(*rest.at)) {
        return false;
    }
    /* VHDL puts a type between the colon and the equals sign. */
    const char *equals = rest.at + strcspn(rest.at, "=\n");
    rest.at = *equals == '=' && equals > rest.at && equals[-1] == ':' ? equals : rest.at;
    const char *list = ++rest.at;
    list += strspn(list, " \t");
    const census line = take_census(rest);
    const bool opens = *list == '[' || *list == '{' || *list == '"' || *list == '\'';
    if (!opens && (line.others > 0 || (line.values < 2 && line.binary_digits < 4))) {
        return false;
    }
    *scan = rest;
    return true;
}

/* A line of data with a typing error must not pass for a title, or it would vanish unseen. */
static bool is_title(const scanner *scan, const word *first) {
    const census line = take_census(*scan);
    const bool starts_like_number = strchr("0123456789+-.", *first->start) != NULL;
    return line.values <= line.others + 1 && 2 * line.letters >= line.binary_digits &&
           (!starts_like_number || line.letters >= 3 ||
            (line.values == 0 && *first->start == '-' && strspn(first->start, "-") > 2));
}

static void span_extend(line_span *lines, size_t line) {
    *lines = (line_span){lines->first > 0 ? lines->first : line, line};
}

static bool line_has_values(scanner *scan) {
    scanner ahead = *scan;
    word first;
    if (!scan_word(&ahead, &first)) {
        return false;
    }
    if (!scan->past_titles && !word_is_value(&first)) {
        if (skip_assignment(scan)) {
            ahead = *scan;
            scan->past_titles = true;
            return scan_word(&ahead, &first);
        }
        if (is_title(scan, &first)) {
            span_extend(&scan->titles, scan->line);
            return false;
        }
    }
    scan->past_titles = true;
    return true;
}

scanner scan_start(const char *text) {
    return (scanner){.at = text, .line_start = text, .line = 1};
}

word scan_jump(scanner *scan, const char *at) {
    for (; scan->at < at; scan->at++) {
        if (*scan->at == '\n') {
            scan->line++;
            scan->line_start = scan->at + 1;
        }
    }
    return (word){at, strcspn(at, ",]} \t\n"), scan->line, (size_t)(at - scan->line_start) + 1};
}

bool scan_line(scanner *scan) {
    do {
        if (scan->in_line) {
            scan->at += strcspn(scan->at, "\n");
            if (*scan->at == '\0') {
                return false;
            }
            scan->line_start = ++scan->at;
            scan->line++;
        }
        scan->in_line = true;
    } while (!line_has_values(scan));
    return true;
}

bool scan_any_word(scanner *scan, word *found) {
    return (scan->in_line && scan_word(scan, found)) || (scan_line(scan) && scan_word(scan, found));
}

bool scan_count(scanner *scan, word *found, uint64_t *count) {
    return scan_word(scan, found) &&
           number_read_count(found->start, found->length, count) == NUMBER_OK;
}

size_t scan_words_left(scanner scan) {
    size_t count = 0;
    for (word found; scan_word(&scan, &found);) {
        count++;
    }
    return count;
}

size_t scan_column_numbers(scanner scan, uint64_t first) {
    const size_t count = scan_words_left(scan);
    for (size_t i = 0; i < count; i++) {
        word found;
        uint64_t value = 0;
        if (!scan_count(&scan, &found, &value) || value != first + i) {
            return 0;
        }
    }
    return count;
}

line_span span_of_words(const char *text, const char *from, const char *to) {
    line_span lines = {0, 0};
    scanner scan = scan_start(text);
    scan.past_titles = true;
    for (word found; scan_any_word(&scan, &found) && found.start < to;) {
        if (found.start >= from) {
            span_extend(&lines, found.line);
        }
    }
    return lines;
}

phrase span_named(line_span lines) {
    return phrase_of(lines.first < lines.last ? "lines %zu to %zu" : "line %zu", lines.first,
                     lines.last);
}

bool scan_has_inner_semicolon(const scanner *scan) {
    scanner ahead = *scan;
    const char *previous_end = NULL;
    for (word found; scan_word(&ahead, &found); previous_end = ahead.at) {
        if (previous_end && memchr(previous_end, ';', (size_t)(found.start - previous_end))) {
            return true;
        }
    }
    return false;
}

number_status word_number(const word *found, double *value) {
    char copy[400];
    const bool percentage = found->start[found->length - 1] == '%';
    const size_t length = found->length - percentage;
    if (length >= sizeof copy) {
        return NUMBER_MALFORMED;
    }
    for (size_t i = 0; i < length; i++) {
        copy[i] = (char)(found->start[i] == ',' ? '.' : found->start[i]);
    }
    const number_status status = number_read_real(copy, length, value);
    *value /= percentage ? 100 : 1;
    return status;
}

/* Accountants write -1.5 as (1.5), which would lose its sign here. np.float64(1.5) is fine. */
static bool is_parenthesised(const word *found) {
    return found->column > 1 && found->start[-1] == '(' && found->start[found->length] == ')' &&
           (found->column == 2 || !isalnum((unsigned char)found->start[-2]));
}

bool scan_numbers(scanner *scan, size_t count, const char *what, double *numbers, problem *why) {
    /* Spreadsheets that separate by semicolons write decimal commas. With other separators,
     * only one reading of the commas can give the expected count. */
    const size_t line_length = strcspn(scan->at, "\n");
    scanner line = *scan;
    line.decimal_comma = true;
    line.decimal_comma = memchr(scan->at, ',', line_length) &&
                         (scan_has_inner_semicolon(scan) ||
                          (!memchr(scan->at, '.', line_length) && scan_words_left(line) == count));
    size_t seen = 0;
    for (word found; scan_word(&line, &found); seen++) {
        double value = 0;
        const number_status status = word_number(&found, &value);
        if (status != NUMBER_OK || isnan(value)) {
            return REJECT(why, WORD_AT "%s; each line holds %zu %s", WORD_PARTS(found),
                          status == NUMBER_OVERFLOWS ? "overflows" : "is not a number", count,
                          what);
        }
        if (is_parenthesised(&found)) {
            return REJECT(why,
                          WORD_AT "is in parentheses; write a negative number with a minus sign",
                          WORD_PARTS(found));
        }
        if (seen < count) {
            numbers[seen] = value;
        }
    }
    scan->at = line.at;
    return seen == count || REJECT(why, "line %zu has %zu value%s; each line holds %zu %s",
                                   scan->line, seen, seen == 1 ? "" : "s", count, what);
}
