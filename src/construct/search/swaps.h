/* Hill climbing over the masks that one bank of failing frames can judge. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_SWAPS_H
#define POLARCONS_CONSTRUCT_SEARCH_SWAPS_H

#include "estimate/bank.h"

/* Whether adding or freezing a bit keeps a domination contiguous set so. */
bool may_join(const polarcons_code *code, const uint8_t *mask, uint32_t bit);
bool may_leave(const uint8_t *mask, uint32_t bit);

typedef struct {
    uint32_t swaps;
    double before, after; /* the BLERs on the bank */
} swap_result;

/* `bank` has the failures of scene->mask, which contains `mask`. prior[n] is best first. */
polarcons_status swaps_search(call_state *run, const scenario *scene, const frame_bank *bank,
                              const uint32_t *prior, uint8_t *mask, swap_result *found);

#endif
