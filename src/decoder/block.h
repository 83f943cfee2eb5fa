/* Vector functions around any decoder: on its input, its messages and its trace. */
#ifndef POLARCONS_DECODER_BLOCK_H
#define POLARCONS_DECODER_BLOCK_H

#include "decoder/outcome.h"
#include "decoder/plan.h"
#include "decoder/settings.h"
#include "simd/isa.h"

/* The share of a sum beyond its limit that a smoothed block keeps. Then no LLR passes 1.5 limits.
 */
#define SMOOTHED_LEAK 0.25F

/* From `frames` rows of a caller's LLRs, `stride` apart, to llr[length] within a limit. False if
 * one is NaN. */
KERNEL(bool, block_load, const float *rows, size_t stride, uint32_t frames, uint32_t length,
       float limit, float *llr);
/* Undoes the rate matching: from received[length] to llr[n]. */
KERNEL(void, block_recover, const polarcons_code *code, const float *received, float *llr);
/* Rounds and limits LLRs, in place. */
KERNEL(void, block_quantise, number_limits limits, bool smoothed, uint32_t n, float *llr);
/* One part of some bytes, in multiples of `unit`. */
KERNEL(void, block_unpack, const uint32_t *bytes, uint32_t part, float unit, uint32_t n,
       float *llr);

/* Lane l of to[rows] takes lane source[l] of from[rows], where that is below MAX_LANES. */
KERNEL(void, block_take_lanes, const uint32_t *source, uint32_t rows, const void *from, void *to);

/* For a decoder without a margin: from its codewords words[words], which become their u, to
 * outcomes[lanes]. `scale` may be null. */
KERNEL(void, block_judge, const code_plan *plan, const word_scale *scale, const float *llr,
       uint32_t *words, frame_outcome *outcomes);

/* Random words u[words] that pass the checks, from keys [1]. */
KERNEL(void, block_make_messages, const code_plan *plan, const uint32_t *keys, uint32_t *u);

typedef enum { TRACE_SC, TRACE_LIST, TRACE_GENIE } trace_kind;

/* Adds weight [1] times the paper's P'_i to sums[i * MAX_LANES + lane], and leaves each frame's sum
 * over i, unweighted, in total [1]. */
KERNEL(void, block_soften, const code_plan *plan, trace_kind kind, const float *trace,
       const float *weight, float *sums, float *total);

#endif
