/* Hill climbing over the masks that one bank of failing frames can judge. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_SWAPS_H
#define POLARCONS_CONSTRUCT_SEARCH_SWAPS_H

#include "construct/light/tuner.h"

/* Whether a domination contiguous set stays contiguous when `bit` is added, or when `bit` is
 * frozen. */
bool may_join(const polarcons_code *code, const uint8_t *mask, uint32_t bit);
bool may_leave(const polarcons_code *code, const uint8_t *mask, uint32_t bit);

typedef struct {
    const scenario *scenario; /* whose mask contains the draft's */
    const frame_bank *bank;   /* the scenario's failures */
    const uint32_t *prior;    /* [n] best first */
    tuner *tuner;             /* for the light words that the bank leaves out; or null */
    const node_budget *nodes;
} swap_ground;

typedef struct {
    uint32_t swaps;
    double before, after; /* BLERs: the bank's failing weight plus the light words' bound */
} swap_result;

polarcons_status swaps_search(call_state *run, const swap_ground *ground, draft *d,
                              swap_result *found);

#endif
