/* Adaptive SCL decodes a frame with SC, and again with the full list if the CRC fails.
 *
 * The idea is from Li, Shen and Tse, "An Adaptive Successive Cancellation List Decoder for Polar
 * Codes with Cyclic Redundancy Check", 2012. They double the list size step by step, whereas this
 * decoder goes straight to the full size. */
#include "decoder/sc/retry.h"
#include "decoder/scl/scl.h"

#include <math.h>

typedef struct {
    retry_queue queue;
    list_job list;
} ascl_state;

static polarcons_status reference(const code_model *code, const polarcons_decoder *settings,
                                  const float *llr, uint8_t *u, arena *memory) {
    TRY(sc_reference(code, settings, llr, code->n, u, NULL));
    return model_passes(code, u) ? POLARCONS_OK : scl_reference(code, settings, llr, u, memory);
}

static void create(receiver *r, arena *memory) {
    ascl_state *own = retry_create(r, sizeof *own, memory);
    if (own != NULL) {
        own->list = list_job_create(r, memory);
        own->list.tree.llr = own->queue.llr;
        own->list.tree.ties = own->queue.ties;
        own->list.wants_margin = retry_wants_margin(r);
    }
}

/* Decodes the queued frames with the list. Unless a wrong word passes the CRC, a frame fails only
 * if both SC and the list fail. Its margin is therefore the greater of their two margins. */
static void flush(receiver *r) {
    ascl_state *own = r->own;
    if (own->queue.count == 0) {
        return;
    }
    frame_outcome listed[MAX_LANES];
    own->list.frames = own->queue.count;
    own->list.tree.smoothed = own->queue.sc.job.tree.smoothed;
    ON(r->is.unit, list_run)(&own->list, listed);
    for (uint32_t lane = 0; lane < own->queue.count; lane++) {
        frame_outcome *outcome = own->queue.outcomes[lane];
        outcome->extra_work = (uint16_t)own->list.list_size;
        retry_offer(r, lane, listed[lane]);
        if (own->list.wants_margin) {
            outcome->margin = fmaxf(outcome->margin, margin_left(listed[lane]));
            outcome->light = outcome->wrong && listed[lane].light;
            outcome->fingerprint = listed[lane].fingerprint;
        }
    }
    own->queue.count = 0;
}

static void decode(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits) {
    if (!sc_first_pass(r, block, outcomes, bits)) {
        return;
    }
    for (uint32_t lane = 0; lane < block->frames; lane++) {
        const frame_outcome first = outcomes[lane];
        outcomes[lane].margin = margin_left(first);
        if ((r->is.wants & WANT_FALSE_PASSES) ? first.wrong && first.passes
                                              : !first.passes || retry_wants_margin(r)) {
            retry_enqueue(r, lane, outcomes, bits);
        }
    }
}

const decoder_type ascl_decoder = {.title = "adaptive SCL",
                                   .settings = 1U << SETTING_LIST_SIZE | 1U << SETTING_METRIC_BITS,
                                   .passes = 1,
                                   .has_list = true,
                                   .retries = true,
                                   .has_margin = true,
                                   .has_soft_bler = true,
                                   .takes_levels = true,
                                   .traced = &scl_decoder,
                                   .reference = reference,
                                   .create = create,
                                   .decode = decode,
                                   .flush = flush,
                                   .screen = sc_screen};
