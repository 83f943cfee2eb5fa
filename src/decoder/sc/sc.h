/* Successive cancellation, on its own and as the first pass of the decoders that retry. */
#ifndef POLARCONS_DECODER_SC_SC_H
#define POLARCONS_DECODER_SC_SC_H

#include "decoder/tree/job.h"

extern const decoder_type sc_decoder;

/* One pass over llr[n] into u[n]. It goes against the LLR at bit `flip` (n for none), and leaves
 * each bit's decision LLR in bit_llr[n], unless that is null. */
polarcons_status sc_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint32_t flip, uint8_t *u, float *bit_llr);

typedef struct {
    tree_job tree;
    const uint32_t *flip; /* optional [1]: the bit at which to go against the LLR */
    bool genie;
} sc_job;

KERNEL(void, sc_float, const sc_job *job, frame_outcome *outcomes);
KERNEL(void, sc_fixed, const sc_job *job, frame_outcome *outcomes);

/* A receiver's `own` starts with this, if its decoder starts with SC. */
typedef struct {
    sc_job job;
    uint32_t misses, pause; /* of the shortcut: in a row, and the blocks that it skips */
} sc_state;

/* Gives the receiver an `own` of this size; null when the arena fails. */
void *sc_create(receiver *r, size_t size, arena *memory);
/* Into outcomes[lanes]. */
void sc_run(const receiver *r, const sc_job *job, frame_outcome *outcomes);
/* Decodes a block as SC does. False if a shortcut showed every frame to be right. */
bool sc_first_pass(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits);
void sc_screen(receiver *r, const uint32_t *bytes, uint32_t *right);

#endif
