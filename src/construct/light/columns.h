/* Chooses parity rows one column at a time. A source's column is the set of rows that contain the
 * source. With a few parity bits treated as free, one enumeration of the light words gives the
 * union bound for every value that the column can take in those rows. */
#ifndef POLARCONS_CONSTRUCT_LIGHT_COLUMNS_H
#define POLARCONS_CONSTRUCT_LIGHT_COLUMNS_H

#include "construct/light/scales.h"

/* What the threads share. */
typedef struct {
    const uint32_t *prior; /* [n] the bits, most reliable first */
    /* The bits that can begin a light word: lightest first, ties by falling index. */
    uint32_t *light_bits;
    uint32_t light_count;
    double source_price;  /* in BLER */
    uint64_t column_work; /* the work limit of one enumeration */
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

/* Removes all rows, and gives each light bit its best column. The lightest bits choose first,
 * because sums with heavier bits would scatter their words over all columns. If a bit's words cost
 * more than `give_up`, the search stops and sets `hopeless`. */
polarcons_status columns_choose_afresh(column_job *job, double give_up, bool *hopeless);

/* Gives one bit, or each light bit in turn, its best column while the other columns stay fixed. */
polarcons_status columns_improve_one(column_job *job, uint32_t source);
polarcons_status columns_improve_all(column_job *job);

/* Guards the `weakest` least reliable message bits: each becomes a source of one of the next few
 * rows, unless that adds too many light words. A wrong path that begins at a guarded bit leaves the
 * list sooner. */
polarcons_status columns_guard(column_job *job, uint32_t weakest);

/* The penalty for the hardware that the draft's rows and sources need, expressed as a BLER. */
double columns_price(const column_rules *rules, const draft *d);

#endif
