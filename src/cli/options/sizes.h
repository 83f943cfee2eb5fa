/* Several sizes in one option: a range in -K, and a list in -N. Bad input ends the program. */
#ifndef POLARCONS_CLI_OPTIONS_SIZES_H
#define POLARCONS_CLI_OPTIONS_SIZES_H

#include "cli/options/arguments.h"

typedef struct {
    uint32_t from, step, to;
} size_range;

bool has_size_range(const arguments *args);
/* -K as FROM:STEP:TO, FROM:TO or one size. */
size_range size_range_from(const arguments *args);

/* The codes of -N, -K and --crc, each length of which has some. */
polarcons_family family_from(const arguments *args);

#endif
