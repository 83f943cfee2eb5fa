/* A short text that is passed by value. What does not fit is cut off. */
#ifndef POLARCONS_FORMAT_TEXT_PHRASE_H
#define POLARCONS_FORMAT_TEXT_PHRASE_H

#include "format/text/problem.h"

typedef struct {
    char text[400];
} phrase;

phrase phrase_of(const char *format, ...) PRINTF_LIKE(1);
void phrase_extend(phrase *words, const char *format, ...) PRINTF_LIKE(2);

#endif
