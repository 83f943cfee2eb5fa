/* Soft cancellation (SCAN) on blocks of frames. SCAN computes BP's messages in SC's order. */
#include "decoder/graph/graph.h"

#include "decoder/block.h"

static void create(receiver *r, arena *memory) {
    graph_job *graph = r->own = arena_alloc(memory, 1, sizeof *graph);
    if (graph != NULL) {
        *graph = graph_job_create(r, memory);
    }
}

static void set_code(receiver *r) {
    graph_job_update(r->own, r->is.unit.lanes);
}

static void decode(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits) {
    const graph_job *graph = r->own;
    const simd unit = r->is.unit;
    const uint32_t iterations = r->is.decoder.settings.iterations;
    frame_outcome found[MAX_LANES];
    receiver_take_keys(r, block);
    ON(unit, scan_iterate)(graph, iterations);
    (void)ON(unit, graph_encode)(graph);
    ON(unit, block_judge)(&r->plan, r->is.scale, r->llr, graph->word, found);
    for (uint32_t lane = 0; lane < block->frames; lane++) {
        found[lane].extra_work = (uint16_t)(iterations - 1);
    }
    receiver_deliver(r, block->frames, found, outcomes, bits);
}

const decoder_type scan_decoder = {.title = "SCAN",
                                   .settings = 1U << SETTING_ITERATIONS,
                                   .passes = 4,
                                   .usual = {[SETTING_ITERATIONS] = 4},
                                   .no_parity = GRAPH_NO_PARITY,
                                   .no_fixed = GRAPH_NO_FIXED,
                                   .weighs_words = true,
                                   .reference = scan_reference,
                                   .create = create,
                                   .set_code = set_code,
                                   .decode = decode};
