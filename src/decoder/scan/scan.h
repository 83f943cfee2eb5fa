/* Soft cancellation: BP's messages in SC's order. */
#ifndef POLARCONS_DECODER_SCAN_SCAN_H
#define POLARCONS_DECODER_SCAN_SCAN_H

#include "decoder/graph/graph.h"

polarcons_status scan_reference(const code_model *code, const polarcons_decoder *settings,
                                const float *llr, uint8_t *u, arena *memory);

/* Leaves u in the job's word. */
KERNEL(void, scan_iterate, const graph_job *job, uint32_t iterations);

#endif
