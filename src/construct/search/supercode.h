/* A bank is drawn for a supercode: the code with a few frozen bits set free. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_SUPERCODE_H
#define POLARCONS_CONSTRUCT_SEARCH_SUPERCODE_H

#include "construct/light/tuner.h"

/* Fills larger[n] with the code's mask and up to `count` extra bits. Extra bits that `larger` holds
 * on entry are skipped. Given a tuner and the code's draft, it also skips bits that add too many
 * light words. */
polarcons_status supercode_choose(const polarcons_code *code, const uint32_t *prior, tuner *t,
                                  const draft *d, uint32_t count, uint8_t *larger);

/* Freezes extra bits of `larger`, which is the scenario's mask, until its BLER is within `limit`.
 */
polarcons_status supercode_trim(call_state *run, const scenario *scene, double limit,
                                uint8_t *larger);

/* Adds to the bank frames on which the code fails but the supercode does not. A decoder without a
 * margin may have such frames. */
polarcons_status supercode_add_own(call_state *run, const scenario *scene, frame_bank *bank);

/* Gives the code a random parity row for every bit that a swap may freeze, and for the most
 * reliable other frozen bits. A list loses the sent path about equally often under any rows, so
 * these rows can stand in for the tuned ones. */
polarcons_status supercode_give_rows(polarcons_code *code, const uint32_t *prior,
                                     const uint8_t *larger, uint64_t stream);

#endif
