#include "format/text/problem.h"

#include <stdarg.h>
#include <stdio.h>

void problem_describe(problem *why, const char *format, ...) {
    va_list values;
    va_start(values, format);
    why->out_of_memory = false;
    vsnprintf(why->text, sizeof why->text, format, values);
    va_end(values);
}
