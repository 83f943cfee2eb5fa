/* Counting in fixed point without normal numbers: LLRs are drawn as bytes, for BLOCKS_IN_BYTES
 * blocks at a time. Frame 4q + b lies in block b and in the lane that has the number q. */
#ifndef POLARCONS_ESTIMATE_COUNT_BYTES_H
#define POLARCONS_ESTIMATE_COUNT_BYTES_H

#include "estimate/count/quantised_law.h"
#include "estimate/simulator.h"

typedef struct {
    quantised_law law;
    uint32_t *times_sent; /* [n] */
    uint32_t *bytes;      /* [thread][n][lanes] */
} byte_source;

bool llrs_fit_bytes(const scenario *scene);

/* Null unless they do, and no bit is sent twice. Check the arena for failure. */
const byte_source *byte_source_create(const call_state *run, const scenario *scene,
                                      uint32_t threads, arena *memory);

/* Decodes the frames numbered from `first` to the end, on the worker's simulator. If that has
 * WANT_BITS, wrong_bits[frames] receives each one's wrong message bits. */
void bytes_decode(const byte_source *source, uint32_t worker, const simulator *s, uint64_t stream,
                  uint64_t first, uint32_t frames, frame_outcome *outcomes, uint32_t *wrong_bits);

#endif
