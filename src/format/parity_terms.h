/* Collects parity terms into a record, and refuses those that break a rule. */
#ifndef POLARCONS_FORMAT_PARITY_TERMS_H
#define POLARCONS_FORMAT_PARITY_TERMS_H

#include "format/record.h"

typedef struct {
    size_t row_line;  /* where this bit got its row; 0 for nowhere */
    uint32_t used_by; /* 1 + the last bit that had it as a source */
} bit_history;

typedef struct {
    run_record *record;
    uint32_t base; /* the index of the first bit, as written */
    bit_history *bits;
    size_t capacity;
    uint32_t bit; /* of the row in hand */
} term_list;

/* The record has its mask. Call terms_end whatever happens; it passes `sound` on. */
bool terms_begin(term_list *list, run_record *record, uint32_t base, problem *why);
bool terms_end(term_list *list, bool sound);

/* Each takes an index as it was written. */
bool terms_open_row(term_list *list, const word *bit, problem *why);
bool terms_add_source(term_list *list, const word *source, problem *why);

#endif
