#include "support/phrase.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Writes a variadic function's arguments into the array `text`, after `used` bytes. */
#define FORMAT_INTO(text, used)                                                                    \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    vsnprintf((text) + (used), sizeof(text) - (used), format, values);                             \
    va_end(values)

phrase phrase_of(const char *format, ...) {
    phrase words;
    FORMAT_INTO(words.text, 0);
    return words;
}

void phrase_set(phrase *words, const char *format, ...) {
    if (words != NULL) {
        FORMAT_INTO(words->text, 0);
    }
}

void phrase_extend(phrase *words, const char *format, ...) {
    FORMAT_INTO(words->text, strlen(words->text));
}

void problem_describe(problem *why, const char *format, ...) {
    why->out_of_memory = false;
    FORMAT_INTO(why->text, 0);
}

void problem_extend(problem *why, const char *format, ...) {
    FORMAT_INTO(why->text, strlen(why->text));
}
