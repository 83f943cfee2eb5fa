/* The proposals that choose their changes on a bank of failing frames. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_PROPOSALS_BANKS_H
#define POLARCONS_CONSTRUCT_SEARCH_PROPOSALS_BANKS_H

#include "construct/light/tuner.h"
#include "construct/search/search.h"

/* ---- supercode.c ---- */

/* Fills larger[n] with the code's mask and up to `count` extra bits. Extra bits that `larger` holds
 * on entry are skipped. Given a tuner and the code's draft, it also skips bits that add too many
 * light words. */
polarcons_status supercode_choose(const polarcons_code *code, const uint32_t *prior, tuner *t,
                                  const draft *d, uint32_t count, uint8_t *larger);

/* Freezes extra bits of `larger`, which is the scenario's mask, until its BLER is within `limit`.
 * It starts with those in banned[n], and adds to them the bits that it finds far too costly. */
polarcons_status supercode_trim(call_state *run, const scenario *scene, double limit,
                                uint8_t *larger, uint8_t *banned);

/* Adds to the bank frames on which the code fails but the supercode does not. A decoder without a
 * margin may have such frames. */
polarcons_status supercode_add_own(call_state *run, const scenario *scene, frame_bank *bank);

/* Gives the code a random parity row for every bit that a swap may freeze, and for the most
 * reliable other frozen bits. A list loses the sent path about equally often under any rows, so
 * these rows can stand in for the tuned ones. */
polarcons_status supercode_give_rows(polarcons_code *code, const uint32_t *prior,
                                     const uint8_t *larger, uint64_t stream);

/* ---- swaps.c ---- */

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
    double negligible; /* see budget_negligible */
} swap_ground;

typedef struct {
    uint32_t swaps;
    double before, after; /* BLERs: the bank's failing weight plus the light words' bound */
} swap_result;

polarcons_status swaps_search(call_state *run, const swap_ground *ground, draft *d,
                              swap_result *found);

/* ---- exchange.c ---- */

typedef struct {
    double bler;  /* the code's rough BLER at the construction's channel; updated */
    double share; /* see prices_true_share; with 0, errors into light words are sampled too */
    bool tunes_rows;
    bool brief; /* only one round */
} exchange_order;

/* `d` is the code's draft, and both change together. */
polarcons_status exchange_improve(construction *job, polarcons_code *code, draft *d,
                                  exchange_order *order);

/* ---- toggles.c ---- */

/* Toggles single sources in the parity rows so that the list loses the sent path less often. With a
 * short list, one source in the right row can remove a wrong path just before the bit at which the
 * sent path is most often lost. `code` gives the shape. `bler` holds the draft's rough BLER, and is
 * updated. */
polarcons_status toggles_improve(construction *job, const polarcons_code *code, tuner *t, draft *d,
                                 double *bler);

#endif
