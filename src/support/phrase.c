#include "support/phrase.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

phrase phrase_of(const char *format, ...) {
    phrase words;
    va_list values;
    va_start(values, format);
    vsnprintf(words.text, sizeof words.text, format, values);
    va_end(values);
    return words;
}

void phrase_extend(phrase *words, const char *format, ...) {
    const size_t used = strlen(words->text);
    va_list values;
    va_start(values, format);
    vsnprintf(words->text + used, sizeof words->text - used, format, values);
    va_end(values);
}

void problem_describe(problem *why, const char *format, ...) {
    va_list values;
    va_start(values, format);
    why->out_of_memory = false;
    vsnprintf(why->text, sizeof why->text, format, values);
    va_end(values);
}

void problem_extend(problem *why, const char *format, ...) {
    const size_t used = strlen(why->text);
    va_list values;
    va_start(values, format);
    vsnprintf(why->text + used, sizeof why->text - used, format, values);
    va_end(values);
}
