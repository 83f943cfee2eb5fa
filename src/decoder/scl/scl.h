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
    uint32_t frames;     /* the number of lanes in use, from lane 0 */
    void *frozen_node;   /* scratch in fixed point: [n] */
    bool takes_integers; /* the LLRs are in tree.integers, which a run may overwrite */
    bool wants_margin;
    bool looks_past_checks; /* the margin counts wrong words even if they fail the checks */
    pruning_order pruning;
} list_job;

/* Makes a job that reads the receiver's LLRs and ties. Check the arena for failure. */
list_job list_job_create(const receiver *r, arena *memory);

/* Decodes the job's block, and fills outcomes[lanes]. */
KERNEL(void, list_run, list_job *job, frame_outcome *outcomes);
/* Both functions fill tree.integers. list_unpack takes block `part` from `bytes`. list_round
 * quantises tree.llr, with halves rounded to even. */
KERNEL(void, list_unpack, const tree_job *job, const uint32_t *bytes, uint32_t part);
KERNEL(void, list_round, const tree_job *job);

/* Whether the code length and list size allow 16-bit lanes. The fixed-point widths must fit too. */
static inline bool list_suits_16_bits(uint32_t n, uint32_t list_size) {
    return n >= 32 && list_size > 1 && list_size <= 32;
}

#endif
