/* Successive cancellation, on its own and as the first pass of the decoders that retry. */
#ifndef POLARCONS_DECODER_SC_SC_H
#define POLARCONS_DECODER_SC_SC_H

#include "decoder/tree/job.h"

extern const decoder_type sc_decoder;

/* Decodes llr[n] into u[n]. The decision at bit `flip` is inverted; pass n to invert none. Each
 * bit's decision LLR is written to bit_llr[n], unless that is null. */
polarcons_status sc_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint32_t flip, uint8_t *u, float *bit_llr);

typedef struct {
    tree_job tree;
    const uint32_t *flip; /* optional [1]: the bit at which to go against the LLR */
    bool genie;
    bool keeps_codeword; /* tree.decided receives x and not u */
} sc_job;

KERNEL(void, sc_float, const sc_job *job, frame_outcome *outcomes);
KERNEL(void, sc_fixed, const sc_job *job, frame_outcome *outcomes);

/* SC along a single frame, whose consecutive LLRs fill the lanes. It needs one polar block of at
 * least ALONG_LEAST_LENGTH bits, and more than one lane. job->tree.llr is an ordinary array of n
 * LLRs, and x[words] receives the packed codeword. See along_create. */
enum { ALONG_LEAST_LENGTH = 32 };
KERNEL(void, sc_float_along, const sc_job *job, uint32_t *x);
KERNEL(void, sc_fixed_along, const sc_job *job, uint32_t *x);

/* Makes such a job for the plan. The caller fills llr[n]. Check the arena for failure. */
sc_job along_create(const code_plan *plan, const polarcons_decoder *settings, simd unit,
                    const float *llr, arena *memory);

/* A receiver's `own` starts with this, if its decoder starts with SC. */
typedef struct {
    sc_job job;
    /* The sent-path shortcut's consecutive failures, and the blocks that it has still to skip. */
    uint32_t misses, pause;
} sc_state;

/* Allocates `size` bytes as r->own, starting with an sc_state. Returns null if the arena fails. */
void *sc_create(receiver *r, size_t size, arena *memory);
/* Runs SC in the receiver's arithmetic, and fills outcomes[lanes]. */
void sc_run(const receiver *r, const sc_job *job, frame_outcome *outcomes);
/* Decodes a block as SC does. False if a shortcut showed every frame to be right. */
bool sc_first_pass(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits);
void sc_screen(receiver *r, const uint32_t *bytes, uint32_t *right);

#endif
