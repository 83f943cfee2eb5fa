/* From options and mask files to a record's code. Bad input ends the program. */
#ifndef POLARCONS_CLI_OPTIONS_CODE_SETUP_H
#define POLARCONS_CLI_OPTIONS_CODE_SETUP_H

#include "cli/options/arguments.h"
#include "format/record.h"

static inline bool is_5g_match(polarcons_rate_match rate_match) {
    return rate_match == POLARCONS_MATCH_5G || rate_match == POLARCONS_MATCH_5G_DOWNLINK;
}

/* Lays -N and -K over `shape`. A new -N alone makes K half of it. */
void size_apply_options(const arguments *args, polarcons_shape *shape);
void crc_apply_option(const arguments *args, polarcons_shape *shape);
/* The same for all the options of a code that is no chain. */
void shape_apply_options(const arguments *args, polarcons_shape *shape);
/* Refuses a shape that is no code, and gives the length of its mask. */
uint32_t shape_check(const polarcons_shape *shape);

/* Starts `record` from a mask file and the options, and makes its code. */
polarcons_code *code_load(const arguments *args, const char *path, run_record *record);
/* Gives the record of a chain the sequence of --sequence. */
void sequence_load(const arguments *args, run_record *record);
/* Copies the shape, mask, parity bits and pattern of `code` into the record. */
void code_adopt(run_record *record, const polarcons_code *code);

#endif
