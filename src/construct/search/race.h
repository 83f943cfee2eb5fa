/* Picks the best of many codes, spending most on those that are close to it. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_RACE_H
#define POLARCONS_CONSTRUCT_SEARCH_RACE_H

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
    const light_set *aside; /* optional, and then the entrants have one pattern */
} race;

/* Null when memory runs out. */
race *race_create(void);
void race_destroy(race *r);
void race_clear(race *r);

/* Takes the code over whatever happens; drops it if the race has its like. */
polarcons_status race_add(race *r, polarcons_code *code, polarcons_method method,
                          double design_point);

/* The same for a searched code, which must win by so many standard errors. */
polarcons_status race_add_at_odds(race *r, polarcons_code *code, double handicap);

/* Drops the others, and the handicap of this one. */
void race_keep_only(race *r, uint32_t kept);

/* Adds the method's code for the construction's channel, made better by about `offset` dB. A shape
 * that the method cannot serve adds nothing, nor does a mask with too many nodes. */
polarcons_status race_add_classical(const construction *job, race *r, const polarcons_shape *shape,
                                    polarcons_method method, double offset);

/* The same over the range of design points in which the method's best one lies. */
polarcons_status race_add_sweep(construction *job, race *r, const polarcons_shape *shape,
                                polarcons_method method);

/* Spends about `replicas` after a pilot run for each entrant, and may be called again once more
 * have joined. */
polarcons_status race_run(construction *job, race *r, uint32_t replicas, uint32_t *winner);

/* The entrant's BLER so far. It is too low for a winner, so never report it. */
double race_bler(const race *r, uint32_t entrant);

#endif
