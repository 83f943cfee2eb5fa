/* Belief propagation (BP) on blocks of frames. Frames need different numbers of iterations, so BP
 * copies them into a working block of its own. As soon as a frame finishes, the next frame takes
 * over its lane. */
#include "decoder/graph/graph.h"

#include "decoder/block.h"
#include "support/digits.h"

typedef struct {
    _Alignas(64) uint32_t done[MAX_LANES]; /* iterations */
    frame_outcome *outcomes[MAX_LANES];    /* where each lane's result goes */
    uint32_t *bits[MAX_LANES];
    lane_set busy;
    graph_job graph;
} bp_state;

static void create(receiver *r, arena *memory) {
    const size_t row = sizeof(float) * r->is.unit.lanes;
    bp_state *own = r->own = arena_alloc(memory, 1, sizeof *own);
    if (own != NULL) {
        own->graph = graph_job_create(r, memory);
        own->graph.llr = arena_alloc(memory, r->plan.n, row);
        own->graph.ties = arena_alloc(memory, r->plan.words, row);
    }
}

static void set_code(receiver *r) {
    const bp_state *own = r->own;
    graph_job_update(&own->graph, r->is.unit.lanes);
}

static void iterate(const receiver *r) {
    bp_state *own = r->own;
    const simd unit = r->is.unit;
    ON(unit, bp_iterate)(&own->graph, own->done);
    lane_set spent = 0;
    for (uint32_t lane = 0; lane < unit.lanes; lane++) {
        spent |= (lane_set)(++own->done[lane] == r->is.decoder.settings.iterations) << lane;
    }
    const lane_set may_end = own->busy & (spent | ON(unit, graph_encode)(&own->graph));
    if (may_end == 0) {
        return;
    }
    frame_outcome found[MAX_LANES];
    ON(unit, block_judge)(&r->plan, r->is.scale, own->graph.llr, own->graph.word, found);
    for (lane_set rest = may_end; rest != 0; rest &= rest - 1) {
        const uint32_t lane = lowest_one(rest);
        if (found[lane].passes || (spent >> lane & 1U)) {
            found[lane].extra_work = (uint16_t)(own->done[lane] - 1);
            *own->outcomes[lane] = found[lane];
            own->busy ^= 1U << lane;
            if (own->bits[lane] != NULL) {
                receiver_copy_bits(r, lane, own->bits[lane]);
            }
        }
    }
}

static void decode(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits) {
    bp_state *own = r->own;
    const simd unit = r->is.unit;
    receiver_take_keys(r, block);
    for (uint32_t next = 0; next < block->frames;) {
        while (count_ones(own->busy) == unit.lanes) {
            iterate(r);
        }
        _Alignas(64) uint32_t source[MAX_LANES];
        for (uint32_t lane = 0; lane < unit.lanes; lane++) {
            source[lane] = MAX_LANES;
            if (!(own->busy >> lane & 1U) && next < block->frames) {
                own->busy |= 1U << lane;
                own->done[lane] = 0;
                own->outcomes[lane] = outcomes + next;
                own->bits[lane] = bits != NULL ? bits + (size_t)next * r->plan.words : NULL;
                source[lane] = next++;
            }
        }
        ON(unit, block_take_lanes)(source, r->plan.n, r->llr, own->graph.llr);
        ON(unit, block_take_lanes)(source, r->plan.words, r->ties, own->graph.ties);
    }
}

static void flush(receiver *r) {
    for (const bp_state *own = r->own; own->busy != 0;) {
        iterate(r);
    }
}

const decoder_type bp_decoder = {.title = "BP",
                                 .settings = 1U << SETTING_ITERATIONS | 1U << SETTING_SCALE,
                                 .passes = 32,
                                 .usual = {[SETTING_ITERATIONS] = 30},
                                 .no_parity = GRAPH_NO_PARITY,
                                 .no_fixed = GRAPH_NO_FIXED,
                                 .heeds_crc = true,
                                 .weighs_words = true,
                                 .takes_batches = true,
                                 .reference = bp_reference,
                                 .create = create,
                                 .set_code = set_code,
                                 .decode = decode,
                                 .flush = flush};
