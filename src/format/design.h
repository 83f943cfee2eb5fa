/* A designed sequence, with what it is for and what it gains. */
#ifndef POLARCONS_FORMAT_DESIGN_H
#define POLARCONS_FORMAT_DESIGN_H

#include "format/mask.h"

enum { DESIGN_MAX_LENGTHS = 12 };

typedef struct {
    run_record record; /* the sequence, CRC, decoder, channel and options; no mask */
    mask_style style;
    uint32_t *order; /* the sequence backwards */
    polarcons_sequence_report reports[DESIGN_MAX_LENGTHS];
    size_t report_count;
} sequence_design;

/* As a sequence, AFF3CT's order, a C header, or JSON. */
void design_write(FILE *out, data_format format, const sequence_design *design);

#endif
