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

/* For codes of this shape at the construction's channel. The draft is tuned and weighed, and words
 * count as light as far as that is quick. Call tuner_release whatever the status. */
polarcons_status tuner_create(construction *job, const polarcons_code *code, tuner_order order,
                              draft *d, tuner *t);
void tuner_release(tuner *t);

typedef enum {
    TUNE_NOT,    /* the rows stay, as far as the mask allows */
    TUNE_MASK,   /* the better of that, with columns for new bits, and of rows made afresh */
    TUNE_POLISH, /* each draft varies the choices: half make their rows afresh, and all improve them
                  */
    TUNE_GUARD   /* draft k guards (k + 1) sqrt N weak bits; see columns_guard */
} tuning;

/* Drafts lie draft_size apart. */
static inline draft *tuner_draft(const tuner *t, char *drafts, uint32_t index) {
    return (draft *)(void *)(drafts + index * draft_size(t->n));
}

/* Makes `count` weighed drafts from `from`, with masks that lie n bytes apart, or without them with
 * its own. A draft that is far too poor, or takes too long to weigh, gets an infinite bound. */
polarcons_status tuner_run(tuner *t, const draft *from, const uint8_t *masks, uint32_t count,
                           tuning kind, char *drafts);

/* The bound, and the price of the rows. */
double tuner_rating(const tuner *t, const draft *d);
uint64_t tuner_work(const tuner *t);

#endif
