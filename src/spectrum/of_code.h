/* The light codewords of a whole code. */
#ifndef POLARCONS_SPECTRUM_OF_CODE_H
#define POLARCONS_SPECTRUM_OF_CODE_H

#include "code/model.h"
#include "spectrum/spectrum.h"

/* ---- of_code.c ---- */

/* Fills `rows`, which has room for all of the model's, and free[n]. The result points to those. */
linear_code linear_code_of(const code_model *model, const uint32_t *times_sent, row_set *rows,
                           uint8_t *free);

polarcons_status spectrum_of_code(const polarcons_code *code, const spectrum_order *order,
                                  light_words *found, arena *memory);

/* ---- cells.c ---- */

enum { MOST_CELL_BITS = 14 };

typedef struct {
    const uint8_t
        *shift; /* [n] code bits added to every word; null for the nonzero words as such */
    uint32_t cell_bits;
    const uint32_t
        *columns; /* [n] what a 1 at each bit of u adds to the syndrome; the shift adds none */
    const double *costs; /* [max_weight + 1] of a word, by its weight */
    uint32_t max_weight;
    uint64_t max_work; /* as in spectrum_order */
    double max_cost;   /* the walk ends early once every cell has more */
} cell_order;

typedef struct {
    double *costs;        /* [2^cell_bits] */
    uint32_t exact_below; /* `costs` covers exactly the words below this weight */
    uint64_t work;
} cell_sums;

/* sums->costs lives in `memory`. */
polarcons_status spectrum_by_cell(const linear_code *code, const cell_order *order, cell_sums *sums,
                                  arena *memory);

#endif
