#include "format/text/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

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
