/* Weighs a draft's light words by their union bound, as a whole or for every value of a column. */
#ifndef POLARCONS_CONSTRUCT_LIGHT_SCALES_H
#define POLARCONS_CONSTRUCT_LIGHT_SCALES_H

#include "code/model.h"
#include "construct/light/draft.h"
#include "construct/light/prices.h"
#include "spectrum/of_code.h"

/* One thread's. */
typedef struct {
    word_prices prices;
    polarcons_code *code; /* owned; it has the mask of the last scales_set_mask */
    code_model model;
    uint32_t *times_sent;
    uint8_t *is_message; /* [n] the bits of the mask that no check ties: those may be sources */
    uint64_t work;       /* so far */

    /* Scratch. */
    row_set rows;
    uint8_t *free, *shift;
    uint32_t *packed, *columns;
} scales;

/* For drafts of this shape. Call scales_release whatever the status. */
polarcons_status scales_create(const polarcons_code *code, word_prices prices, scales *s,
                               arena *memory);
void scales_release(scales *s);
/* Call this before weighing a draft with another mask. */
void scales_set_mask(scales *s, const uint8_t *mask);

/* Infinite if the work runs out, or if the bound passes `max_cost` before the last weight.
 * `exact_below` may be null. */
polarcons_status scales_weigh(scales *s, const draft *d, uint64_t max_work, double max_cost,
                              double *cost, uint32_t *exact_below);

typedef struct {
    uint32_t source;
    uint32_t earliest; /* of the other bits that a word may use; source + 1 for its coset alone */
    uint32_t bit_count;
    uint32_t bits[MOST_CELL_BITS]; /* frozen bits after the source */
    uint64_t max_work;
} column_order;

/* The bound of the words in which the source is 1. Cell c has it after the source is toggled in the
 * rows of the bits that the ones of c name. */
polarcons_status scales_weigh_column(scales *s, const draft *d, const column_order *order,
                                     cell_sums *sums, arena *memory);

#endif
