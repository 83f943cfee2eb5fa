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
void check_fit(uint32_t message_bits, uint32_t crc_bits, uint32_t length);
/* Refuses a shape that is no code, and gives the length of its mask. */
uint32_t shape_check(const polarcons_shape *shape);

/* Starts `record` from a mask file and the options, and makes its code. */
polarcons_code *code_load(const arguments *args, const char *path, run_record *record);
/* Gives the record of a chain the sequence of --sequence. */
void sequence_load(const arguments *args, run_record *record);
/* Copies the shape, mask, parity bits and pattern of `code` into the record. */
void code_adopt(run_record *record, const polarcons_code *code);

/* ---- Several sizes in one option: a range in -K, and a list in -N ---- */

typedef struct {
    uint32_t from, step, to;
} size_range;

bool has_size_range(const arguments *args);
/* -K as FROM:STEP:TO, FROM:TO or one size. */
size_range size_range_from(const arguments *args);

/* The codes of -N, -K and --crc, each length of which has some. */
polarcons_family family_from(const arguments *args);

/* ---- --parity, --systematic and a file's rows ---- */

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

/* ---- --modulation, --interleaver and --multilevel ---- */

/* Lay the first, or all three, over `shape`. Another modulation brings its usual interleaver. */
void modulation_apply_option(const arguments *args, polarcons_shape *shape);
void modulation_apply_options(const arguments *args, polarcons_shape *shape);
/* Refuses what does not go with them, and a length that does not fit. */
void modulation_check(const polarcons_shape *shape, bool has_rows);

/* ---- 5G chains, from --nr or a record ---- */

/* Refuses sizes that the standard does not allow, and gives the range. */
void chain_check(const polarcons_shape *shape);

/* The whole shape of a chain with the length, message size and modulation of `size`. */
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
