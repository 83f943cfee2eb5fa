/* Weighs many drafts on all threads, and for a search with parity bits tunes their rows. */
#ifndef POLARCONS_CONSTRUCT_LIGHT_TUNER_H
#define POLARCONS_CONSTRUCT_LIGHT_TUNER_H

#include "construct/light/columns.h"

enum { MOST_DRAFTS = 128 }; /* in one run */

typedef struct {
    double bler;          /* roughly, of the codes to come */
    double share;         /* see prices_true_share */
    uint64_t column_work; /* 0 for codes that get no rows */
} tuner_order;

typedef struct {
    call_state *run;
    tuner_order order;
    uint32_t n, threads;
    scales *scales; /* [threads] */
    char *spares;   /* [threads] drafts */
    uint32_t *prior;
    column_rules rules;
    uint64_t weigh_work;
    const light_set *aside; /* for scenarios whose samples leave the light words out */
    arena memory;
} tuner;

/* Creates a tuner for codes of this shape at the construction's channel, and tunes and weighs `d`.
 * If the light words take too long to count, the tuner lowers the greatest weight that counts as
 * light. Call tuner_release whatever the status. */
polarcons_status tuner_create(construction *job, const polarcons_code *code, tuner_order order,
                              draft *d, tuner *t);
void tuner_release(tuner *t);

typedef enum {
    TUNE_NOT,    /* keeps the rows, as far as the mask allows */
    TUNE_MASK,   /* gives new bits columns, or rebuilds the rows if that is better */
    TUNE_POLISH, /* improves every column; every second draft first rebuilds its rows */
    TUNE_GUARD   /* draft k guards (k + 1) sqrt N weak bits; see columns_guard */
} tuning;

/* Drafts lie draft_size apart. */
static inline draft *tuner_draft(const tuner *t, char *drafts, uint32_t index) {
    return (draft *)(void *)(drafts + index * draft_size(t->n));
}

/* Derives `count` drafts from `from`, and tunes and weighs each. Their masks lie n bytes apart in
 * `masks`. If `masks` is null, all keep the mask of `from`. A draft that is far too poor, or takes
 * too long to weigh, gets an infinite bound. */
polarcons_status tuner_run(tuner *t, const draft *from, const uint8_t *masks, uint32_t count,
                           tuning kind, char *drafts);

/* The draft's union bound plus the price of its rows. Lower is better. */
double tuner_rating(const tuner *t, const draft *d);
uint64_t tuner_work(const tuner *t);

#endif
