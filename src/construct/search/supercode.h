/* A bank is drawn for a supercode: the code with a few frozen bits set free. */
#ifndef POLARCONS_CONSTRUCT_SEARCH_SUPERCODE_H
#define POLARCONS_CONSTRUCT_SEARCH_SUPERCODE_H

#include "construct/light/tuner.h"

/* Fills larger[n] with the code's mask and up to `count` extra bits. It passes over the bits that
 * `larger` had before, and with a tuner and the code's draft those that bring too many light words.
 */
polarcons_status supercode_choose(const polarcons_code *code, const uint32_t *prior, tuner *t,
                                  const draft *d, uint32_t count, uint8_t *larger);

/* Freezes extra bits of `larger`, which is the scenario's mask, until its BLER is within `limit`.
 */
polarcons_status supercode_trim(call_state *run, const scenario *scene, double limit,
                                uint8_t *larger);

/* An unknown decoder may fail on the code where it does not on the supercode, whose failures the
 * bank holds. This adds such frames. */
polarcons_status supercode_add_own(call_state *run, const scenario *scene, frame_bank *bank);

/* Gives the code random rows for every bit that a swap may freeze, and for the best other frozen
 * ones. A list loses the sent path about as often under any rows, so these stand in for all. */
polarcons_status supercode_give_rows(polarcons_code *code, const uint32_t *prior,
                                     const uint8_t *larger, uint64_t stream);

#endif
