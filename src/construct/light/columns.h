/* Chooses parity rows one column at a time. A source's column says which rows it is in. With a few
 * of those bits set free, one walk over the light words gives the union bound for every column. */
#ifndef POLARCONS_CONSTRUCT_LIGHT_COLUMNS_H
#define POLARCONS_CONSTRUCT_LIGHT_COLUMNS_H

#include "construct/light/scales.h"

/* What the threads share. */
typedef struct {
    const uint32_t *prior; /* [n] the bits, most reliable first */
    uint32_t *light_bits;  /* those that can begin a light word: lightest first, and then last */
    uint32_t light_count;
    double source_price;  /* in BLER */
    uint64_t column_work; /* for one walk */
} column_rules;

/* Check the arena for failure. */
column_rules column_rules_create(const scales *s, const uint32_t *prior, double bler,
                                 uint64_t column_work, arena *memory);

typedef struct {
    scales *scales; /* set to the draft's mask */
    const column_rules *rules;
    draft *draft;
    uint64_t stream; /* 0 takes the most reliable bits as parity bits; others vary the choice */
} column_job;

/* Starts without rows, and gives each light bit its best column. The lightest choose first, since
 * the sums of heavier bits would scatter their words over all columns. `hopeless` becomes true if
 * it stopped at a bit whose words cost more than `give_up`. */
polarcons_status columns_choose_afresh(column_job *job, double give_up, bool *hopeless);

/* Gives one bit, or each light one in turn, the best column under the others. */
polarcons_status columns_improve_one(column_job *job, uint32_t source);
polarcons_status columns_improve_all(column_job *job);

/* Puts each of the `weakest` bits that is not yet there into one of the next few rows, as far as
 * the light words allow. Wrong paths that begin at it then leave the list sooner. */
polarcons_status columns_guard(column_job *job, uint32_t weakest);

/* What the hardware's share of the code is worth in BLER. */
double columns_price(const column_rules *rules, const draft *d);

#endif
