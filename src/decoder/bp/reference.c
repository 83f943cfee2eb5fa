/* Belief propagation (BP) in scalar C, after Arikan, "A Performance Comparison of Polar Codes and
 * Reed-Muller Codes", 2008.
 *
 * An iteration sweeps the factor graph layer by layer, from the channel to u and back. Decoding
 * stops early once the decisions on u encode to the decisions on x and pass the checks. */
#include "decoder/graph/reference.h"
#include "decoder/graph/graph.h"

/* The next position after j that is the first input of a butterfly in this layer. */
static uint32_t next_butterfly(uint32_t layer, uint32_t j) {
    return j + 1 + ((j + 1) & 1U << layer);
}

polarcons_status bp_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint8_t *u, arena *memory) {
    const message_graph g = graph_create(code, settings, llr, memory);
    TRY(memory->failed ? POLARCONS_NO_MEMORY : POLARCONS_OK);
    for (uint32_t iteration = 0; iteration < settings->iterations; iteration++) {
        for (uint32_t layer = g.last_layer; layer-- > 0;) {
            for (uint32_t j = 0; j < code->n; j = next_butterfly(layer, j)) {
                graph_send_to_a(&g, layer, j);
                graph_send_to_b(&g, layer, j);
            }
        }
        for (uint32_t layer = 0; layer < g.last_layer; layer++) {
            for (uint32_t j = 0; j < code->n; j = next_butterfly(layer, j)) {
                graph_send_to_x(&g, layer, j);
            }
        }
        if (graph_decide(&g, u) && model_passes(code, u)) {
            break;
        }
    }
    return POLARCONS_OK;
}
