/* The words that options and records share. Each list is indexed by its enum and ends in null. */
#ifndef POLARCONS_FORMAT_NAMES_H
#define POLARCONS_FORMAT_NAMES_H

#include "decoder/decoder.h"
#include "link/link.h"
#include "polarcons.h"
#include "support/phrase.h"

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
extern const char *const method_names[];
extern const char *const effort_names[];
extern const char *const stop_names[];

/* The index of the name that these bytes spell in either case, or -1. */
int name_find(const char *const *names, const char *text, size_t length);

/* Sets the shape's CRC from "none", a 5G name or 0xPOLY:BITS. */
bool crc_name_read(const char *text, polarcons_shape *shape, problem *why);
phrase crc_name(const polarcons_shape *shape);

/* A PAC code's polynomial, from its octal digits. */
bool pac_name_read(const char *text, polarcons_shape *shape, problem *why);

/* A 16-bit RNTI, in decimal or as 0x4601. */
bool rnti_name_read(const char *text, polarcons_shape *shape, problem *why);

/* A list such as r0,r1,spc:4, for options->largest_node. */
bool node_kinds_read(const char *text, polarcons_options *options, problem *why);
phrase node_kinds_name(const polarcons_options *options);

#endif
