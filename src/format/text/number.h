/* Decimal numbers, read strictly and written without loss. */
#ifndef POLARCONS_FORMAT_TEXT_NUMBER_H
#define POLARCONS_FORMAT_TEXT_NUMBER_H

#include "support/phrase.h"

#include <stddef.h>
#include <stdint.h>

typedef enum { NUMBER_OK = 0, NUMBER_MALFORMED, NUMBER_OVERFLOWS } number_status;

/* All of the `length` bytes must be the number. Infinity and NaN are numbers here. */
number_status number_read_real(const char *text, size_t length, double *value);
/* A whole number from 0, also when it is spelt 1e8 or 3.0. */
number_status number_read_count(const char *text, size_t length, uint64_t *value);
/* The shortest spelling that reads back as `value`. */
phrase number_exact(double value);

#endif
