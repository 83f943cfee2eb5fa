/* The decoders that pass messages on the factor graph. */
#ifndef POLARCONS_DECODER_GRAPH_GRAPH_H
#define POLARCONS_DECODER_GRAPH_GRAPH_H

#include "decoder/receiver.h"

/* ---- graph.c ---- */

#define GRAPH_NO_PARITY "passes messages on the encoder's graph, which has no node for them"
#define GRAPH_NO_FIXED "is built only in floating point, as no widths are defined for its messages"

static inline float graph_scale(const polarcons_decoder *settings) {
    return decoder_takes(settings, SETTING_SCALE) ? (float)settings->scale : 1;
}

typedef struct {
    const code_plan *plan;
    bool exact;
    float scale;
    float *llr;     /* [n] */
    uint32_t *ties; /* [words] */
    /* One array of messages for each layer, `stride` vectors apart. The first layer is x and the
     * last is u, which is the reverse of the order in graph/reference.h. Between sweeps, a layer
     * holds its messages towards x. A sweep overwrites them with the messages towards u, and writes
     * new messages towards x on its way back. */
    float *layers;
    size_t stride;
    /* [words] the decisions. This is the receiver's `decided` array, if the receiver has one. */
    uint32_t *word;
    uint32_t *scratch; /* [2][words] */
} graph_job;

/* Makes a job that reads the receiver's LLRs and ties. Check the arena for failure. */
graph_job graph_job_create(const receiver *r, arena *memory);
/* Call this when the plan has changed. */
void graph_job_update(const graph_job *job, uint32_t lanes);

/* Call this after a sweep that decided u. It leaves the decided codeword in `word`. It returns the
 * lanes in which the decisions on u encode to the decisions on x. */
KERNEL(lane_set, graph_encode, const graph_job *job);

/* ---- bp.c ---- */

/* Belief propagation on the encoder's graph. */

polarcons_status bp_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint8_t *u, arena *memory);

/* Runs one iteration, and leaves u in the job's word. done [1] holds the number of iterations that
 * each frame has already had. */
KERNEL(void, bp_iterate, const graph_job *job, const uint32_t *done);

/* ---- scan.c ---- */

polarcons_status scan_reference(const code_model *code, const polarcons_decoder *settings,
                                const float *llr, uint8_t *u, arena *memory);

/* Leaves u in the job's word. */
KERNEL(void, scan_iterate, const graph_job *job, uint32_t iterations);

#endif
