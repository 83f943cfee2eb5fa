/* The lists that users hand in: bits, indices, LLRs and a channel's table. Text comes from
 * text_feed. */
#ifndef POLARCONS_FORMAT_LISTS_H
#define POLARCONS_FORMAT_LISTS_H

#include "format/text/scan.h"
#include "polarcons.h"

typedef struct {
    uint32_t outputs;
    double given_0[POLARCONS_MAX_TABLE_OUTPUTS], given_1[POLARCONS_MAX_TABLE_OUTPUTS];
    size_t lines[POLARCONS_MAX_TABLE_OUTPUTS]; /* where each output stood, for messages */
} channel_table;

/* Appends the bits on the scanner's line to bits[*count], and counts those beyond `capacity`
 * without storing them. `complaint` follows a value that is no bit. */
bool list_read_bits(scanner *scan, const char *complaint, uint8_t *bits, size_t capacity,
                    size_t *count, problem *why);

/* Marks the next index in `members`, which has `length` places or is null. `base` is 0 or 1. */
bool list_read_index(const word *found, uint32_t base, uint32_t length, uint8_t *members,
                     uint32_t *index, problem *why);

#define JOIN_LINES "; if the lines are one frame, join them into one line"

/* One frame from the scanner's line. `scratch` has room for `length` numbers. */
bool list_read_message(scanner *scan, uint32_t length, uint8_t *message, problem *why);
bool list_read_floats(scanner *scan, uint32_t length, const char *what, double *scratch,
                      float *values, problem *why);

/* The same for I and Q of each symbol, which may also be written as a+bi or (a+bj). */
bool list_read_symbols(scanner *scan, uint32_t length, double *scratch, float *values,
                       problem *why);

/* Marks the indices in `members`, which is all zeros and has `length` places. */
bool list_read_flip_set(const char *text, uint32_t length, uint8_t *members, problem *why);

/* Checks the entries and the sums; the library checks the symmetry. */
bool list_read_channel_table(const char *text, channel_table *table, problem *why);

#endif
