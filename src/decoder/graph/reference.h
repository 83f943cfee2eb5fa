/* Messages on the encoder's graph, in plain C: what BP and SCAN share.
 *
 * Layer 0 is u and the last layer is x. Between layers s and s + 1 lie butterflies, which turn
 * a at j and b at j + 2^s into a + b and b. */
#ifndef POLARCONS_DECODER_GRAPH_REFERENCE_H
#define POLARCONS_DECODER_GRAPH_REFERENCE_H

#include "decoder/reference.h"

typedef struct {
    const code_model *code;
    uint32_t last_layer;
    bool exact;
    float scale;        /* multiplies the output of every check node */
    float *to_u, *to_x; /* [last_layer + 1][n] the messages towards u and towards x */
    uint8_t *x;         /* scratch: [2][n] */
} message_graph;

/* The channel's messages start as its LLRs, and those of frozen bits as infinity. All other
 * messages start at 0. Check the arena for failure. */
message_graph graph_create(const code_model *code, const polarcons_decoder *settings,
                           const float *llr, arena *memory);

/* These update the butterfly whose input a is at position j of `layer`. The first two send a
 * message towards u, to a or to b. The third sends both messages towards x. */
void graph_send_to_a(const message_graph *g, uint32_t layer, uint32_t j);
void graph_send_to_b(const message_graph *g, uint32_t layer, uint32_t j);
void graph_send_to_x(const message_graph *g, uint32_t layer, uint32_t j);

/* Decides u[n]. For a systematic code, u is then changed so that its codeword matches the decisions
 * on x at the mask's positions. Returns true if the original decisions on u encode to the decisions
 * on x. */
bool graph_decide(const message_graph *g, uint8_t *u);

#endif
