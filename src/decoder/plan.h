/* A plan holds the tables that the vector decoders need, precomputed from a code's model. */
#ifndef POLARCONS_DECODER_PLAN_H
#define POLARCONS_DECODER_PLAN_H

#include "code/model.h"

/* The kinds of tree node. NODE_FROZEN has only frozen bits, and NODE_FREE only information bits.
 * NODE_PARITY has parity bits and possibly frozen bits, but no information bits. NODE_MIXED must be
 * decoded through its children. */
typedef enum { NODE_FROZEN, NODE_PARITY, NODE_FREE, NODE_MIXED } node_kind;

/* One parity bit. Each path keeps a running sum for every parity row that has begun and not yet
 * ended. The sums are packed 32 to a word. */
typedef struct {
    uint32_t bit;
    uint32_t place;    /* the index of its sum among the packed sums */
    uint32_t codeword; /* the transform of this bit alone, within its group of 32 bits */
} parity_step;

typedef struct {
    uint32_t end;       /* just past the last parity bit; 0 without any */
    uint32_t places;    /* the number of places for running sums */
    uint32_t words;     /* the 32-bit words that those places fill */
    parity_step *steps; /* the parity bits in order, and an end marker whose bit is n */
    uint32_t *columns;  /* [end][words] the sums that a 1 at each bit of u toggles */
    uint32_t *sources;  /* [n / 32] the bits whose column is not 0, from the lowest digit up */
    row_set shortened;  /* scratch */
    uint32_t *rows_by_start;
} parity_plan;

typedef struct {
    const code_model *model;
    uint32_t n;
    uint32_t words;
    uint32_t levels, level_length;
    uint32_t inputs; /* the LLRs of a frame: n, or all the tables of several levels */
    /* The node_kind of each node. Node 1 is the root, and the children of node i are 2i and 2i + 1.
     * In a multilevel code, the root of level l is node first_level + l. The nodes above those
     * roots count as frozen. */
    uint8_t *kinds;
    uint32_t first_level;
    uint32_t *information; /* [words] the mask */
    parity_plan parity;
} code_plan;

/* Allocates a plan with room for any mask of the model. The model must outlive the plan. Check the
 * arena for failure, and then call plan_update. Call plan_update again whenever the model
 * changes. */
code_plan plan_allocate(const code_model *model, arena *memory);
void plan_update(code_plan *plan);

#endif
