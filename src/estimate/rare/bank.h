/* A bank keeps the frames that the sampler found, with their weights, so that a search can try
 * other masks on the same frames. */
#ifndef POLARCONS_ESTIMATE_RARE_BANK_H
#define POLARCONS_ESTIMATE_RARE_BANK_H

#include "estimate/rare/rare.h"

typedef struct {
    frame_block frames;
    double *weights;    /* the sum of weight * f(frame) estimates the mean of f */
    uint32_t *replicas; /* frames of different replicas are independent */
    uint32_t count, replica_count;
    arena memory;
} frame_bank;

/* Fills a bank with the scenario's failing frames. With `depths` above 1, it also takes frames from
 * the depths - 1 rungs above the failing one. The bank is empty if sampling reached its floor. Free
 * it with bank_free whatever the status. */
polarcons_status bank_draw(call_state *run, const scenario *scene, uint32_t replicas,
                           uint32_t depths, rare_run *state, frame_bank *bank);
void bank_free(frame_bank *bank);

/* Keeps only the frames with keep[i] not 0, in a new order. */
void bank_keep(const call_state *run, const scenario *scene, const uint8_t *keep, frame_bank *bank);

/* A copy of the frames with chosen[i] not 0. Free it with bank_free whatever the status. */
polarcons_status bank_select(const call_state *run, const scenario *scene, const frame_bank *bank,
                             const uint8_t *chosen, frame_bank *copy);

/* A copy of every `stride`-th frame, with its weight multiplied by `stride`. Free it with bank_free
 * whatever the status. */
polarcons_status bank_thin(const call_state *run, const scenario *scene, const frame_bank *bank,
                           uint32_t stride, frame_bank *copy);

/* Appends to `bank` the frames of `more` with chosen[i] 0. `more` must not have more replicas than
 * `bank`. */
polarcons_status bank_add_others(const call_state *run, const scenario *scene,
                                 const frame_bank *more, const uint8_t *chosen, frame_bank *bank);

/* The weight of the frames with chosen[i] not 0, or of all if `chosen` is null. */
double bank_weight(const frame_bank *bank, const uint8_t *chosen);

/* Decodes the bank with `count` masks, which lie n bytes apart, in place of the scenario's.
 * wrong[count][bank->count] says which frames fail, other than into a light word. */
polarcons_status bank_decode(call_state *run, const scenario *scene, const frame_bank *bank,
                             const uint8_t *masks, uint32_t count, uint8_t *wrong);

/* Like bank_decode, but profiles[count][n] receives each mask's E[P'_i]. It needs SC or SCL. */
polarcons_status bank_soften(call_state *run, const scenario *scene, const frame_bank *bank,
                             const uint8_t *masks, uint32_t count, double *profiles);

#endif
