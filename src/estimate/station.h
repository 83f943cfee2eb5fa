/* One thread's whole chain, from random numbers through the channel to the decoder's verdict. */
#ifndef POLARCONS_ESTIMATE_STATION_H
#define POLARCONS_ESTIMATE_STATION_H

#include "estimate/session.h"
#include "estimate/symmetry.h"

typedef struct {
    const trial *trial;
    receiver *receiver;
    frame_block block; /* to draw into; without WANT_MARGINS the LLRs overwrite it, to save cache */
    float *scratch;
    float *soft_sums; /* with WANT_TRACE: [n][MAX_LANES] */
    /* With WANT_FALSE_PASSES: */
    noise_symmetry symmetry;
    frame_block spare;
} station;

/* One for each of `count` threads; null when the arena fails. */
station *stations_create(const session *run, const trial *t, uint32_t wants, uint32_t count,
                         arena *memory);

/* Room for `frames` frames, a multiple of the lanes; check the arena for failure. */
frame_block frames_allocate(const trial *t, size_t frames, arena *memory);
/* The block of `frames` that begins with frame `first`. */
frame_block frames_at(const trial *t, frame_block frames, size_t first);
/* `lanes` is the kernel's. */
void frames_copy(const trial *t, uint32_t lanes, frame_block from, size_t from_index,
                 frame_block to, size_t to_index);

/* Sends a block and decodes its first `frames` lanes; see receiver_decode. */
void station_decode(const station *s, frame_block block, uint32_t frames, frame_outcome *outcomes);
/* The station's own block again, with blurred LLRs. */
void station_decode_blurred(const station *s, frame_outcome *outcomes);

/* Adds weights[lane] P'_i of the block just decoded, which began with frame `first`, to the
 * station's sums. totals[lane] receives each frame's sum over the bits. Both are aligned. */
void station_soften(const station *s, uint64_t first, const float *weights, float *totals);
/* Moves the station's sums into sums[n], in an order that is the same for every kernel. */
void station_collect(const station *s, double *sums);

#endif
