/* Reliability sequences, in whatever form, and the masks that are cut from them. */
#ifndef POLARCONS_FORMAT_FORMS_SEQUENCE_H
#define POLARCONS_FORMAT_FORMS_SEQUENCE_H

#include "format/mask.h"

typedef struct {
    double *scores; /* for each bit, and higher for a better one; the caller frees them */
    uint32_t length;
    bool from_one;    /* the file's indices count so */
    bool is_plain;    /* no list of indices could look like it */
    bool is_order;    /* it lists each index once */
    bool has_slip;    /* its scores would be an order, but for a few repeats */
    bool is_polar;    /* it follows the partial order */
    line_span header; /* of the values before it */
    char taken[160];  /* how the file was read */
} ranking;

/* Finds the reading that follows the partial order best. `ones` is where it will be cut, or 0. */
bool ranking_read(scanner scan, uint32_t ones, ranking *found, problem *why);

/* Gives the record the mask that its sequence has for the hints' size. */
bool sequence_cut(const mask_hints *hints, run_record *record, problem *why);
/* Gives it both. */
bool ranking_apply(ranking *found, const mask_hints *hints, run_record *record, problem *why);

#endif
