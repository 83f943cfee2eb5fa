/* Successive cancellation list decoding. */
#ifndef POLARCONS_DECODER_SCL_SCL_H
#define POLARCONS_DECODER_SCL_SCL_H

#include "decoder/shortcuts/shortcuts.h"

extern const decoder_type scl_decoder;

polarcons_status scl_reference(const code_model *code, const polarcons_decoder *settings,
                               const float *llr, uint8_t *u, arena *memory);

typedef struct {
    tree_job tree;
    uint32_t list_size;
    uint32_t frames;     /* it skips the lanes from here on */
    void *frozen_node;   /* scratch in fixed point: [n] */
    bool takes_integers; /* the block is in tree.integers, which serves one call */
    bool wants_margin;
    bool looks_past_checks; /* the margin is over wrong words whether or not they pass */
    pruning_order pruning;
} list_job;

/* On the receiver's own block. Check the arena for failure. */
list_job list_job_create(const receiver *r, arena *memory);

/* Into outcomes[lanes]. */
KERNEL(void, list_run, list_job *job, frame_outcome *outcomes);
/* Fill tree.integers: from one part of some bytes; or from tree.llr, with halves rounded to even.
 */
KERNEL(void, list_unpack, const tree_job *job, const uint32_t *bytes, uint32_t part);
KERNEL(void, list_round, const tree_job *job);

/* Whether a list in fixed point has 16-bit lanes, where its widths allow them. */
static inline bool list_suits_16_bits(uint32_t n, uint32_t list_size) {
    return n >= 32 && list_size > 1 && list_size <= 32;
}

#endif
