/* The judges of a search. A race picks the code with the lowest BLER, and spends most samples on
 * the closest contenders. Two similar codes are better judged as a pair. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_JUDGES_RACE_H
#define POLARCONS_CONSTRUCT_SEARCH_JUDGES_RACE_H

#include "construct/construction.h"

typedef struct {
    polarcons_code *code;
    polarcons_method method;
    double design_point; /* NaN for a method without one */
    double handicap;     /* the standard errors by which it must win */
    double light;        /* the bound of the light words that the race sets aside */
} entrant;

typedef struct {
    rare_run samples;
    bool out;
} standing;

enum { MOST_ENTRANTS = 160 };

/* It owns its entrants' codes. */
typedef struct {
    entrant entrants[MOST_ENTRANTS];
    standing standings[MOST_ENTRANTS];
    uint32_t count;
    /* Optional light words to leave out of the samples; all entrants must then share one rate
     * matching. */
    const light_set *aside;
} race;

/* Null when memory runs out. */
race *race_create(void);
void race_destroy(race *r);
void race_clear(race *r);

/* Takes ownership of the code, even on failure. Drops the code if the race is full or already has
 * an equal code. */
polarcons_status race_add(race *r, polarcons_code *code, polarcons_method method,
                          double design_point);

/* Like race_add, for a copy of a searched code that must win by `handicap` standard errors. */
polarcons_status race_add_copy(race *r, const polarcons_code *code, double handicap);

/* Drops all entrants but `kept`, and clears the handicap of `kept`. */
void race_keep_only(race *r, uint32_t kept);

enum { MOST_OFFSETS = 16 };

/* Adds the method's codes for the construction's channel, made better by each of the offsets in dB.
 * A shape that the method cannot serve adds nothing, nor does a mask with too many nodes. */
polarcons_status race_add_classical(construction *job, race *r, const polarcons_shape *shape,
                                    polarcons_method method, const double *offsets, uint32_t count);

/* Spends up to about `replicas` after a pilot run for each entrant, and may be called again once
 * more have joined. */
polarcons_status race_run(construction *job, race *r, uint32_t replicas, uint32_t *winner);

/* The entrant's BLER so far. Selection biases a winner's value low, so never report it. */
double race_bler(const race *r, uint32_t entrant);

/* ---- pair.c ---- */

typedef struct {
    double ratio, error; /* of the second code's BLER to the first's, and its standard error */
} pair_verdict;

/* The share of the bank's frames that the scenario's code decodes. */
polarcons_status pair_share_decoded(call_state *run, const scenario *scene, const frame_bank *bank,
                                    double *share);

/* Takes each code's failures, and the share of them that the other code decodes. */
pair_verdict pair_judge(const frame_bank *first, double rescued, const frame_bank *second,
                        double spoiled);

/* Draws both banks afresh. The codes must have the same rate matching. */
polarcons_status pair_compare(construction *job, const polarcons_code *first,
                              const polarcons_code *second, uint32_t replicas, double *ratio);

#endif
