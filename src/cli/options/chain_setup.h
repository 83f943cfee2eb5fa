/* From --nr, or a record, to the code of a 5G chain. Bad input ends the program. */
#ifndef POLARCONS_CLI_OPTIONS_CHAIN_SETUP_H
#define POLARCONS_CLI_OPTIONS_CHAIN_SETUP_H

#include "cli/options/arguments.h"
#include "format/record.h"

/* Refuses sizes that the standard does not allow, and gives the range. */
void chain_check(const polarcons_shape *shape);

/* The whole shape of a chain with the length and message size of `size`. */
polarcons_shape chain_shape(polarcons_nr_chain chain, const polarcons_shape *size);
/* The same with the size and RNTI of the options, which must not contradict the chain. */
polarcons_shape chain_shape_from(const arguments *args, polarcons_nr_chain chain);

/* Makes the code of the record's chain, or of --nr. A mask in the record must be that code's. */
polarcons_code *chain_load(const arguments *args, const char *name, run_record *record);

/* For a code that is no chain. */
void forbid_chain_options(const arguments *args);

/* For a shape that is no chain: says where 5G would send something else, and names the chain. */
void note_5g_limits(const polarcons_shape *shape, bool nr_sequence);

#endif
