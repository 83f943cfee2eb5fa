/* CRCs, polynomials and kinds of node, as options and records spell them. */
#ifndef POLARCONS_FORMAT_NAMES_H
#define POLARCONS_FORMAT_NAMES_H

#include "decoder/decoder.h"
#include "link/link.h"
#include "polarcons.h"
#include "support/names.h"
#include "support/phrase.h"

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
