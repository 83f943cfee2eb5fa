/* The result of a search and its rivals, and how they compare on fresh samples. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_FINALISTS_H
#define POLARCONS_CONSTRUCT_SEARCH_FINALISTS_H

#include "construct/search/race.h"

typedef struct {
    race *race;
    polarcons_code *code;
    entrant classical;      /* the best one; its code is owned here */
    polarcons_code *nr;     /* the rival with 5G's sequence, where there is one */
    polarcons_code *plain;  /* in a search with parity bits, the best code without any */
    uint32_t proxy;         /* in a blind search: see proxy_choose */
    bool nr_started;        /* 5G's code was a starting point, not only a yardstick */
    bool polynomial_chosen; /* our CRC polynomial was searched, so the rivals' are too */
} finalists;

/* Puts a copy of `code` in the place of the kept one. */
polarcons_status finalist_replace(polarcons_code **kept, const polarcons_code *code);

/* Scores c->code and its rivals. A rival that proves better becomes c->code, if the search could
 * have chosen that rival. */
polarcons_status finalists_judge(construction *job, finalists *c, polarcons_report *report,
                                 polarcons_bler *estimate);

#endif
