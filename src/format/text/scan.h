/* Splits text into values. It passes over what people and programs put around them: separators,
 * brackets, quotes, comments, `name =`, array constructors and title rows. */
#ifndef POLARCONS_FORMAT_TEXT_SCAN_H
#define POLARCONS_FORMAT_TEXT_SCAN_H

#include "format/text/number.h"

typedef struct {
    const char *start;
    size_t length, line, column;
} word;

typedef struct {
    size_t first, last; /* 0 for no lines */
} line_span;

typedef struct {
    const char *at, *line_start;
    size_t line;
    line_span titles;   /* those skipped so far, which the user must be told of */
    bool in_line;       /* scan_line has entered the line that holds `at` */
    bool past_titles;   /* a line of values has been seen */
    bool decimal_comma; /* a comma between digits is part of its number */
    bool percentages;   /* a % after a digit is part of its number */
} scanner;

scanner scan_start(const char *text);
/* Moves forwards to `at`, and gives the value there with its place. */
word scan_jump(scanner *scan, const char *at);
/* Moves to the next line that holds values. */
bool scan_line(scanner *scan);
/* The next value on this line. */
bool scan_word(scanner *scan, word *found);
/* The next value on this line or a later one. */
bool scan_any_word(scanner *scan, word *found);
/* The next value on this line, if it is a whole number from 0. */
bool scan_count(scanner *scan, word *found, uint64_t *count);
size_t scan_words_left(scanner scan);
/* How many values are left on this line, if they are just `first`, `first` + 1, ...; else 0. */
size_t scan_column_numbers(scanner scan, uint64_t first);
/* Whether a semicolon stands between two values of this line. */
bool scan_has_inner_semicolon(const scanner *scan);

/* Reads the rest of the line as exactly `count` numbers, none of them NaN. `what` names them. */
bool scan_numbers(scanner *scan, size_t count, const char *what, double *numbers, problem *why);

/* Whether the word is all 0s and 1s. */
bool word_is_digit_run(const word *found);
/* A number, a bit, or the mark of a missing one. */
bool word_is_value(const word *found);
/* Also with a decimal comma or a percent sign. */
number_status word_number(const word *found, double *value);
/* 0 or 1 for a single bit in any spelling, such as 1.0 or False; else -1. */
int word_bit(const word *found);

/* The lines that have words from `from` up to `to`. */
line_span span_of_words(const char *text, const char *from, const char *to);
/* "line 1", or "lines 1 to 3". */
phrase span_named(line_span lines);

/* For messages: REJECT(why, WORD_AT "is not ...", WORD_PARTS(found)). */
#define WORD_AT "line %zu, column %zu: '%.*s' "
#define WORD_PARTS(found) (found).line, (found).column, word_shown_length(&(found)), (found).start
int word_shown_length(const word *found);

#endif
