/* Reads the header of --format c, or any C array of mask digits. */
#ifndef POLARCONS_FORMAT_C_HEADER_H
#define POLARCONS_FORMAT_C_HEADER_H

#include "format/mask.h"

/* Our own header also gives the record its shape, and the hints its order of bits. */
bool c_header_read(const char *text, mask_hints *hints, run_record *record, problem *why);

#endif
