/* One thread's whole chain, from random numbers through the channel to the decoder's verdict. */
#ifndef POLARCONS_ESTIMATE_SIMULATOR_H
#define POLARCONS_ESTIMATE_SIMULATOR_H

#include "estimate/subset/symmetry.h"
#include "run/call.h"

typedef struct {
    const scenario *scenario;
    code_model model;
    receiver *receiver;
    frame_block block; /* to draw into; without WANT_MARGINS the LLRs overwrite it, to save cache */
    float *scratch;
    bool choosing;            /* as the run was; see rough.h */
    const float *normal_pool; /* while choosing */
    bool blurs;               /* its margins need the help of simulator_decode_blurred */
    float *soft_sums;         /* with WANT_TRACE: [n][MAX_LANES] */
    /* With WANT_FALSE_PASSES: */
    noise_symmetry symmetry;
    frame_block spare;
    /* With WANT_BITS: */
    uint32_t *decided; /* [lanes][words] */
    uint8_t *u, *message;
} simulator;

/* In place of WANT_MARGINS, where those of the rough decoder will do; see rough.h. */
enum { WANT_STEERING = 32 };

/* One for each of `count` threads; null when the arena fails. */
simulator *simulators_create(const call_state *run, const scenario *scene, uint32_t wants,
                             uint32_t count, arena *memory);

/* Turns to the code with another mask; see model_vary. */
void simulator_set_mask(simulator *s, const uint8_t *mask);

/* Room for `frames` frames, a multiple of the lanes; check the arena for failure. */
frame_block frames_allocate(const scenario *scene, size_t frames, arena *memory);
/* The block of `frames` that begins with frame `first`. */
frame_block frames_at(const scenario *scene, frame_block frames, size_t first);
/* `lanes` is the kernel's. */
void frames_copy(const scenario *scene, uint32_t lanes, frame_block from, size_t from_index,
                 frame_block to, size_t to_index);

/* Sends a block and decodes its first `frames` lanes; see receiver_decode. */
void simulator_decode(const simulator *s, frame_block block, uint32_t frames,
                      frame_outcome *outcomes);
/* With WANT_BITS: sends a whole block, and gives each lane's wrong message bits. */
void simulator_count_bits(const simulator *s, frame_block block, uint32_t *wrong_bits);
/* The same for the block that was last decoded and flushed. */
void simulator_read_bits(const simulator *s, const frame_outcome *outcomes, uint32_t *wrong_bits);
/* The simulator's own block again and to the end, with blurred LLRs and arithmetic. */
void simulator_decode_blurred(const simulator *s, frame_outcome *outcomes);

/* Adds weights[lane] P'_i of the block just decoded, which began with frame `first`, to the
 * simulator's sums. totals[lane] receives each frame's sum over the bits. Both are aligned. */
void simulator_soften(const simulator *s, uint64_t first, const float *weights, float *totals);
/* Moves the simulator's sums into sums[n], in an order that is the same for every kernel. */
void simulator_collect(const simulator *s, double *sums);

#endif
