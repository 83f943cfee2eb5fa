/* An iteration sweeps stage by stage from the channel to u, and back. */
#include "decoder/graph/reference.h"
#include "decoder/graph/graph.h"

/* The next place after j that starts a butterfly. */
static uint32_t next_butterfly(uint32_t stage, uint32_t j) {
    return j + 1 + ((j + 1) & 1U << stage);
}

polarcons_status bp_reference(const code_model *code, const polarcons_decoder *settings,
                              const float *llr, uint8_t *u, arena *memory) {
    const message_graph g = graph_create(code, settings, llr, memory);
    TRY(memory->failed ? POLARCONS_NO_MEMORY : POLARCONS_OK);
    for (uint32_t iteration = 0; iteration < settings->iterations; iteration++) {
        for (uint32_t stage = g.stages; stage-- > 0;) {
            for (uint32_t j = 0; j < code->n; j = next_butterfly(stage, j)) {
                graph_send_to_a(&g, stage, j);
                graph_send_to_b(&g, stage, j);
            }
        }
        for (uint32_t stage = 0; stage < g.stages; stage++) {
            for (uint32_t j = 0; j < code->n; j = next_butterfly(stage, j)) {
                graph_send_to_x(&g, stage, j);
            }
        }
        if (graph_decide(&g, u) && model_passes(code, u)) {
            break;
        }
    }
    return POLARCONS_OK;
}
