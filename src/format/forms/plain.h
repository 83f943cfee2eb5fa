/* The formats that are a bare list: digits, indices, and AFF3CT's order. */
#ifndef POLARCONS_FORMAT_FORMS_PLAIN_H
#define POLARCONS_FORMAT_FORMS_PLAIN_H

#include "format/forms/sequence.h"

/* Takes the numbers of rows and of columns. */
#define MATRIX_COMPLAINT                                                                           \
    "this looks like a matrix, or like %zu masks of length %zu; a code is not read from its "      \
    "matrix, so give one mask"

/* These mark the record's mask as the file does. Lines that start after `end`, if that is not null,
 * are no part of it. */
bool plain_read_digits(const char *text, const mask_hints *hints, const char *end,
                       run_record *record, problem *why);
bool plain_read_hexadecimal(const char *text, mask_hints *hints, run_record *record, problem *why);
bool plain_read_indices(const char *text, const mask_hints *hints, run_record *record,
                        problem *why);

/* Passes N, the channel and its noise level, if they come next. */
bool plain_pass_order_heading(scanner *scan, uint64_t *length);
bool plain_read_order(const char *text, const mask_hints *hints, ranking *found, problem *why);

#endif
