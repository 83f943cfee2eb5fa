/* Counting in fixed point without normal numbers: LLRs are drawn as bytes, a bundle at a time.
 * Frame 4q + b lies in block b and in the lane that has the number q. */
#ifndef POLARCONS_ESTIMATE_COUNT_BYTES_H
#define POLARCONS_ESTIMATE_COUNT_BYTES_H

#include "estimate/simulator.h"

typedef struct {
    level_law law;
    uint32_t *times_sent; /* [n] */
    uint32_t *levels;     /* [thread][n][lanes] */
} bundle_source;

bool llrs_fit_bundles(const polarcons_decoder *decoder);

/* Null unless they do, and no bit is sent twice. Check the arena for failure. */
const bundle_source *bundle_source_create(const call_state *run, const scenario *scene,
                                          uint32_t threads, arena *memory);

/* Decodes the frames numbered from `first` to the end, on the worker's simulator. If that has
 * WANT_BITS, wrong_bits[frames] receives each one's wrong message bits. */
void bundles_decode(const bundle_source *source, uint32_t worker, const simulator *s,
                    uint64_t stream, uint64_t first, uint32_t frames, frame_outcome *outcomes,
                    uint32_t *wrong_bits);

#endif
