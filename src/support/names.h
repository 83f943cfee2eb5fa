/* The names of enum values, as options, records and error messages spell them. Each list is indexed
 * by its enum, and ends in null. */
#ifndef POLARCONS_SUPPORT_NAMES_H
#define POLARCONS_SUPPORT_NAMES_H

#include <stddef.h>

typedef enum {
    FORMAT_MASK = 0,
    FORMAT_FROZEN_MASK,
    FORMAT_INFO,
    FORMAT_FROZEN,
    FORMAT_SEQUENCE,
    FORMAT_AFF3CT,
    FORMAT_HEX,
    FORMAT_C,
    FORMAT_PARITY,
    FORMAT_SPEC,
    FORMAT_ALIST,
    FORMAT_JSON,
    FORMAT_TABLE,
    FORMAT_CSV
} data_format;

extern const char *const format_names[];
extern const char *const rate_match_names[];
extern const char *const chain_names[];
extern const char *const modulation_names[];
extern const char *const interleaver_names[];
extern const char *const arithmetic_names[];
extern const char *const isa_names[];
extern const char *const estimator_names[];
extern const char *const effort_names[];
extern const char *const stop_names[];
extern const char *const input_names[];
/* These lists are defined next to the tables that they name. */
extern const char *const decoder_names[];
extern const char *const channel_names[];
extern const char *const method_names[];

/* The index of the name that these bytes spell in either case, or -1. */
int name_find(const char *const *names, const char *text, size_t length);

#endif
