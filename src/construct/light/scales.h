/* Weighs a draft, which means computing the union bound of its light words. The bound is for the
 * draft as it stands, or for every value of one source's column (see columns.h). */
#ifndef POLARCONS_CONSTRUCT_LIGHT_SCALES_H
#define POLARCONS_CONSTRUCT_LIGHT_SCALES_H

#include "code/model.h"
#include "construct/light/draft.h"
#include "construct/light/prices.h"
#include "spectrum/of_code.h"

/* The working state of one thread. */
typedef struct {
    word_prices prices;
    polarcons_code *code; /* owned; it has the mask of the last scales_set_mask */
    code_model model;
    uint32_t *times_sent;
    uint8_t *is_message; /* [n] the mask without its CRC bits; only these can be sources */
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

/* Puts the draft's bound into `cost`. The cost is infinite if the work runs out, or if the bound
 * passes `max_cost` before the last weight. All weights below `exact_below` were counted in full.
 * `exact_below` may be null. */
polarcons_status scales_weigh(scales *s, const draft *d, uint64_t max_work, double max_cost,
                              double *cost, uint32_t *exact_below);

typedef struct {
    uint32_t source;
    /* The first other message bit that a word may use; source + 1 for the source's coset alone. */
    uint32_t earliest;
    uint32_t bit_count;
    uint32_t bits[MOST_CELL_BITS]; /* frozen bits after the source */
    uint64_t max_work;
} column_order;

/* Computes the union bound of the words in which the source is 1, for every variant of its column.
 * In cell c, the source is toggled in the row of order->bits[k] for each binary digit k that is set
 * in c. */
polarcons_status scales_weigh_column(scales *s, const draft *d, const column_order *order,
                                     cell_sums *sums, arena *memory);

#endif
