/* One thread's whole chain, from random numbers through the link to the decoder's verdict. */
#ifndef POLARCONS_ESTIMATE_SIMULATOR_H
#define POLARCONS_ESTIMATE_SIMULATOR_H

#include "decoder/receiver.h"
#include "estimate/rare/symmetry.h"
#include "estimate/scenario.h"

typedef struct {
    const scenario *scenario;
    simd unit;
    code_model model;
    receiver *receiver;
    uint32_t span; /* the frames to decode between two flushes: the lanes, or a batch */
    /* To draw into. With WANT_MARGINS it has room for the span; without, for the lanes, and the
     * LLRs may overwrite it, to save cache. */
    frame_block block;
    float *received;  /* [length] the LLRs as they were sent; the receiver's without a pattern */
    uint32_t skipped; /* the bits at their start that belong to the part before */
    float *soft_sums; /* with WANT_TRACE: [n][MAX_LANES] */
    /* With WANT_FALSE_PASSES, where each bit has a number of its own: */
    noise_symmetry symmetry;
    frame_block spare;
    /* With WANT_BITS: */
    uint32_t *decided; /* [lanes][words] */
    uint8_t *u;        /* [2][n] */
} simulator;

/* Beside the receiver_wants: the decoder's surrogate will do. */
enum { WANT_SURROGATE = 32 };

/* One for each of `count` threads; null when the arena fails. */
simulator *simulators_create(call_state *run, const scenario *scene, uint32_t wants, uint32_t count,
                             arena *memory);

/* Turns to the code with another mask; see model_vary. */
void simulator_set_mask(simulator *s, const uint8_t *mask);

/* Turns to one part of the scenario's block. A new simulator has the last. */
void simulator_set_part(simulator *s, uint32_t index);

/* Simulators for each part of the block, as [part][thread]; null when the arena fails. */
simulator **simulators_for_parts(call_state *run, const scenario *scene, uint32_t parts,
                                 uint32_t wants, uint32_t threads, arena *memory);

/* Room for `frames` frames, a multiple of the lanes; check the arena for failure. */
frame_block frames_allocate(const scenario *scene, size_t frames, arena *memory);
/* The block of `frames` that begins with frame `first`. */
frame_block frames_at(const scenario *scene, frame_block frames, size_t first);
void frames_copy(const scenario *scene, uint32_t lanes, frame_block from, size_t from_index,
                 frame_block to, size_t to_index);

/* Fills a block, or the simulator's own, with the frames numbered from `first` of a stream. */
void simulator_draw_into(const simulator *s, uint64_t stream, uint64_t first, frame_block block);

static inline void simulator_draw(const simulator *s, uint64_t stream, uint64_t first) {
    simulator_draw_into(s, stream, first, s->block);
}

/* Sends a block and decodes it as `how` says; see receiver_decode. */
void simulator_run(const simulator *s, frame_block block, llr_block how, frame_outcome *outcomes);

static inline void simulator_decode(const simulator *s, frame_block block, uint32_t frames,
                                    frame_outcome *outcomes) {
    simulator_run(s, block, (llr_block){.frames = frames}, outcomes);
}

/* With WANT_BITS: sends a whole block, and gives each lane's wrong message bits. */
void simulator_count_bits(const simulator *s, frame_block block, uint32_t *wrong_bits);
/* The same for the block that was last decoded and flushed. */
void simulator_read_bits(const simulator *s, const frame_outcome *outcomes, uint32_t *wrong_bits);

/* Adds weights[lane] P'_i of the block just decoded, which began with frame `first`, to the
 * simulator's sums. totals[lane] receives each frame's sum over the bits. Both are aligned. */
void simulator_soften(const simulator *s, uint64_t first, const float *weights, float *totals);
/* Moves the simulator's sums into sums[n], in an order that is the same for any lanes. */
void simulator_collect(const simulator *s, double *sums);

#endif
