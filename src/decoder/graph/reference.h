/* Messages on the encoder's graph, in plain C: what BP and SCAN share.
 *
 * Layer 0 is u and the last layer is x. Between layers s and s + 1 lie butterflies, which turn
 * a at j and b at j + 2^s into a + b and b. */
#ifndef POLARCONS_DECODER_GRAPH_REFERENCE_H
#define POLARCONS_DECODER_GRAPH_REFERENCE_H

#include "decoder/reference.h"

typedef struct {
    const code_model *code;
    uint32_t stages;
    bool exact;
    float scale;        /* of every check node */
    float *to_u, *to_x; /* [stages + 1][n] LLRs, by the way that they go */
    uint8_t *x;         /* scratch: [2][n] */
} message_graph;

/* All messages start at 0, but the channel's, and those of frozen bits, which are infinite. Check
 * the arena for failure. */
message_graph graph_create(const code_model *code, const polarcons_decoder *settings,
                           const float *llr, arena *memory);

/* One butterfly's messages: towards u, for a and for b; and both of those towards x. */
void graph_send_to_a(const message_graph *g, uint32_t stage, uint32_t j);
void graph_send_to_b(const message_graph *g, uint32_t stage, uint32_t j);
void graph_send_to_x(const message_graph *g, uint32_t stage, uint32_t j);

/* Decides u[n]; for a systematic code, as the word with the decisions on x at the mask's positions.
 * True if the decisions on u encode to those on x. */
bool graph_decide(const message_graph *g, uint8_t *u);

#endif
