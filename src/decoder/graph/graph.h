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
    /* A layer holds its messages towards x until a sweep replaces them by those towards u, and the
     * way back restores them. x is the first layer, and u the last. */
    float *layers;
    size_t stride;
    uint32_t *word;    /* [words] the decisions; the receiver's `decided`, if it has that */
    uint32_t *scratch; /* [2][words] */
} graph_job;

/* On the receiver's own block. Check the arena for failure. */
graph_job graph_job_create(const receiver *r, arena *memory);
/* Call this when the plan has changed. */
void graph_job_update(const graph_job *job, uint32_t lanes);

/* After a sweep that decided u: leaves the decided codeword in `word`, and gives the lanes in which
 * the decisions on u encode to those on x. */
KERNEL(lane_set, graph_encode, const graph_job *job);

/* ---- bp.c ---- */

/* Belief propagation on the encoder's graph. */

polarcons_status bp_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint8_t *u, arena *memory);

/* One iteration, for frames that have had done [1] of them. It leaves u in the job's word. */
KERNEL(void, bp_iterate, const graph_job *job, const uint32_t *done);

/* ---- scan.c ---- */

polarcons_status scan_reference(const code_model *code, const polarcons_decoder *settings,
                                const float *llr, uint8_t *u, arena *memory);

/* Leaves u in the job's word. */
KERNEL(void, scan_iterate, const graph_job *job, uint32_t iterations);

#endif
