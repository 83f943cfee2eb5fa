/* From --parity, --systematic and a file's rows to a code. Bad input ends the program. */
#ifndef POLARCONS_CLI_OPTIONS_PARITY_SETUP_H
#define POLARCONS_CLI_OPTIONS_PARITY_SETUP_H

#include "cli/options/arguments.h"
#include "format/record.h"

/* Whether --parity is auto. */
bool parity_is_searched(const arguments *args);
/* Lays the two options over `shape`. */
void parity_apply_options(const arguments *args, polarcons_shape *shape);
/* After that, settles what becomes of the rows of a file whose own shape was `own`. */
void parity_settle(const arguments *args, const char *name, const polarcons_shape *own,
                   run_record *record);
/* Refuses what a shape with parity bits cannot have. */
void parity_check_shape(const polarcons_shape *shape, bool has_rows);

/* Like polarcons_code_create, from all that the record says. */
polarcons_status parity_create_code(const char *name, const run_record *record,
                                    polarcons_code **code);
/* Replaces the record's terms by the code's. */
void parity_copy(run_record *record, const polarcons_code *code);
/* For pictures: a byte for each bit of the mask, or null without parity bits. Free it. */
uint8_t *parity_marks(const run_record *record);

#endif
