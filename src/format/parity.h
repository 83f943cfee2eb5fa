/* Reads and writes parity bits in each format that holds them. The readers check every rule that
 * does not depend on rate matching. All readers except parity_read_spec need the record to have its
 * mask already. */
#ifndef POLARCONS_FORMAT_PARITY_H
#define POLARCONS_FORMAT_PARITY_H

#include "format/record.h"

/* Where the first line like `35: 27 29` starts, after a line of other values; else null. */
const char *parity_find_rows(const char *text);
bool parity_looks_like_spec(const char *text);

/* Indices count from `base`. */
bool parity_read_rows(const char *text, uint32_t base, run_record *record, problem *why);
bool parity_read_spec(const char *text, uint32_t base, run_record *record, problem *why);
/* `list` lies in `text`, and may be null. */
bool parity_read_json(const char *text, json_value list, run_record *record, problem *why);
/* Reads a C header's parity bits, its PAC polynomial, and whether the code is systematic. */
bool parity_read_header(const char *text, run_record *record, problem *why);

/* The record's terms must ascend. */
void parity_write_rows(FILE *out, uint32_t base, const run_record *record);
void parity_write_spec(FILE *out, uint32_t base, const run_record *record);
void parity_write_json(FILE *out, const run_record *record);
void parity_write_header(FILE *out, const run_record *record);

/* Marks the parity bits in marks[mask_length], if that is not null, and counts them. */
uint32_t parity_mark_bits(const run_record *record, uint8_t *marks);

#endif
