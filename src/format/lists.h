/* Reads the lists that users supply: bits, indices, LLRs and channel tables. The text must have
 * passed through text_feed. */
#ifndef POLARCONS_FORMAT_LISTS_H
#define POLARCONS_FORMAT_LISTS_H

#include "format/text/scan.h"
#include "polarcons.h"

typedef struct {
    uint32_t outputs;
    double given_0[POLARCONS_MAX_TABLE_OUTPUTS], given_1[POLARCONS_MAX_TABLE_OUTPUTS];
    size_t lines[POLARCONS_MAX_TABLE_OUTPUTS]; /* where each output stood, for messages */
} channel_table;

/* Appends the bits of the scanner's line at bits[*count]. Bits beyond `capacity` are counted but
 * not stored. If a value is not a bit, the message quotes it and adds `complaint`. */
bool list_read_bits(scanner *scan, const char *complaint, uint8_t *bits, size_t capacity,
                    size_t *count, problem *why);

/* Reads `found` as an index that counts from `base`, which is 0 or 1. Unless `members` is null, the
 * index is marked in members[length], and a repeat is refused. */
bool list_read_index(const word *found, uint32_t base, uint32_t length, uint8_t *members,
                     uint32_t *index, problem *why);

#define JOIN_LINES "; if the lines are one frame, join them into one line"

/* One frame from the scanner's line. `scratch` has room for `length` numbers. */
bool list_read_message(scanner *scan, uint32_t length, uint8_t *message, problem *why);
bool list_read_floats(scanner *scan, uint32_t length, const char *what, double *scratch,
                      float *values, problem *why);

/* Reads I and Q of each symbol of a frame. A symbol may also be written as a+bi or (a+bj). */
bool list_read_symbols(scanner *scan, uint32_t length, double *scratch, float *values,
                       problem *why);

/* Marks the indices in `members`, which is all zeros and has `length` places. */
bool list_read_flip_set(const char *text, uint32_t length, uint8_t *members, problem *why);

/* Checks the entries and the sums; the library checks the symmetry. */
bool list_read_channel_table(const char *text, channel_table *table, problem *why);

#endif
