/* A draft is a mask with parity rows, in a form that a search can edit and copy cheaply. A row sets
 * one frozen bit, its parity bit, to the sum of some earlier message bits, its sources. */
#ifndef POLARCONS_CONSTRUCT_LIGHT_DRAFT_H
#define POLARCONS_CONSTRUCT_LIGHT_DRAFT_H

#include "code/code.h"

/* More rows hardly lower the BLER, and slow a decoder down. */
enum { MOST_PARITY_BITS = 64 };

/* Plain data of draft_size(n) bytes, which may be copied and stored as they are. */
typedef struct {
    double light; /* the union bound of its light words, once a tuner has weighed it */
    uint32_t n, row_count;
    uint32_t bits[MOST_PARITY_BITS]; /* ascending */
    uint32_t tail[];                 /* each row's packed sources, and then the mask */
} draft;

size_t draft_size(uint32_t n);

/* The code's mask, without rows; null when the arena fails. */
draft *draft_create(const polarcons_code *code, arena *memory);
void draft_start(draft *d, const polarcons_code *code);
void draft_copy(draft *to, const draft *from);

const uint8_t *draft_mask(const draft *d);
const uint32_t *draft_sources(const draft *d, uint32_t row);
/* Null if the bit is no parity bit. */
const uint32_t *draft_sources_of_bit(const draft *d, uint32_t bit);
uint32_t draft_source_count(const draft *d);

/* Adds or removes a source of a frozen bit. The first source creates the row, and removing the last
 * source deletes the row. Nothing happens if the draft would exceed MOST_PARITY_BITS rows. */
void draft_toggle(draft *d, uint32_t bit, uint32_t source);
/* Takes a bit out of every row. */
void draft_drop_source(draft *d, uint32_t source);
void draft_drop_row(draft *d, uint32_t bit);
/* Keeps the rows and sources that the new mask allows. */
void draft_set_mask(draft *d, const uint8_t *mask);

/* Gives the code the draft's mask and rows. */
polarcons_status draft_apply(const draft *d, polarcons_code *code);

#endif
