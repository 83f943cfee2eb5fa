/* A fast path for counting in fixed point. Quantised LLRs are drawn directly from their discrete
 * law, one byte each, without drawing Gaussian noise first. */
#ifndef POLARCONS_ESTIMATE_COUNT_BYTES_H
#define POLARCONS_ESTIMATE_COUNT_BYTES_H

#include "estimate/simulator.h"
#include "link/memoryless/llr_map.h"

/* ---- quantised_law.c ---- */

enum { MOST_QUANTISED_BITS = 8, MOST_CELLS = 1 << MOST_QUANTISED_BITS };

typedef struct {
    uint32_t cells;                   /* a power of two, at least 16 */
    uint32_t zero;                    /* the cell of the value 0; the others follow in order */
    uint8_t limits[MOST_CELLS];       /* the first 8 binary digits of each cell's limit */
    uint64_t fine_limits[MOST_CELLS]; /* the next 64 digits */
    uint8_t aliases[MOST_CELLS];
} quantised_law;

/* Builds the alias table for LLRs of `bits` bits. A value is the LLR in multiples of `unit`, with
 * halves rounded away from 0. */
void quantised_law_build(const llr_map *map, uint32_t bits, double unit, quantised_law *law);

/* Draws n values for each of the BLOCKS_IN_BYTES frames in each lane. The first lane has the number
 * `first` in the random stream. */
KERNEL(void, quantised_draw, const quantised_law *law, uint64_t stream, uint64_t first, uint32_t n,
       uint32_t *values);

/* ---- bytes.c ---- */

typedef struct {
    quantised_law law;
    uint32_t *times_sent; /* [n] */
    uint32_t *bytes;      /* [thread][n][lanes] */
} byte_source;

bool llrs_fit_bytes(const scenario *scene);

/* Returns null unless llrs_fit_bytes holds and no code bit is sent twice. Check the arena for
 * failure. */
const byte_source *byte_source_create(const call_state *run, const scenario *scene,
                                      uint32_t threads, arena *memory);

/* Draws and decodes `frames` frames, numbered from `first`, on the worker's simulator. The outcomes
 * are final on return. If the simulator has WANT_BITS, wrong_bits[frames] receives each frame's
 * wrong message bits. */
void bytes_decode(const byte_source *source, uint32_t worker, const simulator *s, uint64_t stream,
                  uint64_t first, uint32_t frames, frame_outcome *outcomes, uint32_t *wrong_bits);

#endif
