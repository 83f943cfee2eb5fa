/* How a code's transmitted bits fill the symbols.
 *
 * From QPSK on, I and Q each carry an amplitude, whose label has m binary digits. A bit's level is
 * the digit that it rides on. Under 5G's Gray labels digit 0 is the sign, and the strongest. Under
 * a multilevel code's it is the weakest, and tells neighbours apart. */
#ifndef POLARCONS_CODE_MAPPING_H
#define POLARCONS_CODE_MAPPING_H

#include "support/common.h"

enum { MOST_LEVELS = 4, MOST_AMPLITUDES = 1 << MOST_LEVELS };

/* m, which is 0 for BPSK. */
static inline uint32_t label_digits(polarcons_modulation modulation) {
    return (uint32_t)modulation;
}

static inline uint32_t symbol_bits(polarcons_modulation modulation) {
    return MAX(1, 2 * label_digits(modulation));
}

/* A frame's values of I and Q. */
static inline uint32_t shape_amplitudes(const polarcons_shape *shape) {
    return 2 * shape->length / symbol_bits(shape->modulation);
}

/* The polar codes that a mask holds. */
static inline uint32_t shape_levels(const polarcons_shape *shape) {
    return shape->multilevel ? MAX(1, label_digits(shape->modulation)) : 1;
}

/* Whether the transmitted bits are other than the mother codeword in its order. */
static inline bool shape_has_pattern(const polarcons_shape *shape) {
    return shape->rate_match != POLARCONS_MATCH_NONE ||
           shape->interleaver > POLARCONS_INTERLEAVE_NONE;
}

/* Where digit `level` of amplitude j lies among `length` transmitted bits. Even j are I. */
static inline uint32_t digit_place(uint32_t digits, bool multilevel, uint32_t length, uint32_t j,
                                   uint32_t level) {
    return multilevel ? level * (length / digits) + j : (j - j % 2) * digits + 2 * level + j % 2;
}

/* The level of a transmitted bit. */
uint32_t shape_level_at(const polarcons_shape *shape, uint32_t place);

/* Checks the modulation against the rest of the shape, and settles the usual interleaver. */
polarcons_status shape_settle_modulation(polarcons_shape *shape);

/* Fills amplitudes[2^m] by label, with a mean square of 1/2. */
void label_amplitudes(uint32_t digits, bool multilevel, double *amplitudes);

/* A level's LLRs depend on the digits below it, so a multilevel decoder gets a table of them for
 * each value of those. This is a table's number. The first m are for the value 0, and so read as
 * the LLRs of a plain frame. */
static inline uint32_t level_table(uint32_t levels, uint32_t level, uint32_t below) {
    return below == 0 ? level : levels + (1U << level) - level + below - 2;
}

/* The LLRs in all the tables, for a mask of n bits. */
static inline uint32_t level_table_rows(uint32_t levels, uint32_t n) {
    return ((1U << levels) - 1) * (n / levels);
}

#endif
