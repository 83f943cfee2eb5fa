/* A code's model, laid out for the kernel. */
#ifndef POLARCONS_DECODER_PLAN_H
#define POLARCONS_DECODER_PLAN_H

#include "code/model.h"

/* A node of parity bits may have frozen ones too, but no information. */
typedef enum { NODE_FROZEN, NODE_PARITY, NODE_FREE, NODE_MIXED } node_kind;

/* Each path keeps a running sum for every row that has begun and not ended, 32 to a word. */
typedef struct {
    uint32_t bit;
    uint32_t place;    /* of its sum among the packed ones */
    uint32_t codeword; /* of this bit alone, among the 32 bits around it */
} parity_step;

typedef struct {
    uint32_t end;       /* just past the last parity bit; 0 without any */
    uint32_t places;    /* for sums */
    uint32_t words;     /* that those fill */
    parity_step *steps; /* in order, and then one whose bit is n */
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
    /* Node 1 is the root, and the children of i are 2i and 2i + 1. Several levels hang side by side
     * from `first_level` on, and the nodes above them count as frozen. */
    uint8_t *kinds;
    uint32_t first_level;
    uint32_t *information; /* [words] the mask */
    parity_plan parity;
} code_plan;

/* Room for the model and any variation of it, which must outlive the plan. Check the arena for
 * failure, and then call plan_update; and again whenever the model changes. */
code_plan plan_allocate(const code_model *model, arena *memory);
void plan_update(code_plan *plan);

#endif
