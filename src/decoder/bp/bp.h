/* Belief propagation on the encoder's graph. */
#ifndef POLARCONS_DECODER_BP_BP_H
#define POLARCONS_DECODER_BP_BP_H

#include "decoder/graph/graph.h"

polarcons_status bp_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint8_t *u, arena *memory);

/* One iteration, for frames that have had done [1] of them. It leaves u in the job's word. */
KERNEL(void, bp_iterate, const graph_job *job, const uint32_t *done);

#endif
