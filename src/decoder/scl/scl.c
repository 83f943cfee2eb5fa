/* Successive cancellation list decoding (SCL) on blocks of frames, and its faster surrogate. */
#include "decoder/scl/scl.h"

#include <math.h>

/* The surrogate's quantisation steps in one standard deviation of a channel LLR. It aims for
 * FINE_STEPS, and is not used with fewer than FEWEST_STEPS. Rounding to 12 steps costs 0.003 dB.
 * With more steps, the surrogate and the real decoder fail on more nearly the same frames. */
static const double FINE_STEPS = 40;
static const double FEWEST_STEPS = 12;
/* The sent path's mean metric should stay below this many steps, which leaves room for the larger
 * metrics of its branches. */
static const double METRIC_ROOM = 8000;
/* The most fraction bits of a surrogate, and the greatest standard deviation of a channel LLR that
 * it accepts. These limits keep the surrogate's greatest LLR above 250, and above the mean channel
 * LLR. */
enum { MOST_DIGITS = 5 };
static const double WIDEST_SPREAD = 32;

typedef struct {
    list_job job;
    bool screened;
    _Alignas(64) uint32_t end_bytes[MAX_LANES];
    uint32_t end_words[MAX_LANES];
} scl_state;

/* Replaces a min-sum list by a fixed-point list that runs on 16-bit lanes. The quantisation is fine
 * enough that the two decoders rarely differ. */
static void make_surrogate(decoder_setup *setup, uint32_t n, double spread, double cost) {
    polarcons_decoder *settings = &setup->settings;
    int digits = 0;
    while (digits < MOST_DIGITS && ldexp(spread, digits) < FINE_STEPS &&
           ldexp(cost, digits + 1) < METRIC_ROOM) {
        digits++;
    }
    if (settings->arithmetic == POLARCONS_MINSUM && list_suits_16_bits(n, settings->list_size) &&
        ldexp(spread, digits) >= FEWEST_STEPS && spread <= WIDEST_SPREAD) {
        setup->is_surrogate = true;
        settings->arithmetic = POLARCONS_FIXED;
        settings->fraction_bits = (uint32_t)digits;
        settings->channel_bits = 13;
        settings->internal_bits = 14;
        settings->metric_bits = 16;
    }
}

list_job list_job_create(const receiver *r, arena *memory) {
    const uint32_t list_size = r->is.decoder.settings.list_size;
    const bool fixed = r->limits.unit > 0;
    const size_t row = sizeof(float) * r->is.unit.lanes;
    /* Narrow lanes may give a frame only 8 slots of each vector, and need twice the words. */
    const size_t slots = (size_t)1 << ceil_log2(list_size);
    const size_t vectors = MAX(1, fixed ? MIN(slots, 32) / 8 : 0);
    list_job job = {.tree = tree_job_create(r, MAX(row * vectors, sizeof(float) * slots), memory),
                    .list_size = list_size,
                    .pruning.is_surrogate = r->is.decoder.is_surrogate};
    job.frozen_node = arena_alloc(memory, fixed ? r->plan.n : 0, row);
    return job;
}

static void create(receiver *r, arena *memory) {
    scl_state *own = r->own = arena_alloc(memory, 1, sizeof *own);
    if (own != NULL) {
        own->job = list_job_create(r, memory);
        own->job.wants_margin = (r->is.wants & WANT_MARGINS) != 0;
        own->job.looks_past_checks = (r->is.wants & WANT_FALSE_PASSES) != 0;
    }
}

static void screen(receiver *r, const uint32_t *bytes, uint32_t *right) { /* NOLINT: a row's type */
    (void)right;
    scl_state *own = r->own;
    own->screened = own->job.list_size > 2 &&
                    ON(r->is.unit, find_ends_in_bytes)(&own->job.tree, bytes, own->end_bytes);
}

static void decode(receiver *r, const llr_block *block, frame_outcome *outcomes, uint32_t *bits) {
    scl_state *own = r->own;
    list_job *job = &own->job;
    job->frames = block->frames;
    job->tree.smoothed = block->smoothed;
    job->takes_integers = block->bytes != NULL || job->pruning.is_surrogate;
    job->pruning.reach = block->reach;
    job->pruning.end_words = block->bytes != NULL && own->screened ? own->end_words : NULL;
    receiver_take_keys(r, block);
    if (block->bytes != NULL) {
        ON(r->is.unit, list_unpack)(&job->tree, block->bytes, block->part);
        for (uint32_t lane = 0; lane < r->is.unit.lanes; lane++) {
            own->end_words[lane] = own->end_bytes[lane] >> 8 * block->part & 0xFFU;
        }
    } else if (job->takes_integers) {
        ON(r->is.unit, list_round)(&job->tree);
    } else {
        receiver_take_llrs(r, block);
    }
    frame_outcome found[MAX_LANES];
    ON(r->is.unit, list_run)(job, found);
    for (uint32_t lane = 0; job->looks_past_checks && lane < block->frames; lane++) {
        found[lane].false_pass = found[lane].wrong && found[lane].passes && !found[lane].light;
    }
    receiver_deliver(r, block->frames, found, outcomes, bits);
}

const decoder_type scl_decoder = {.title = "SCL",
                                  .settings = 1U << SETTING_LIST_SIZE | 1U << SETTING_METRIC_BITS,
                                  .passes = 1,
                                  .has_list = true,
                                  .has_margin = true,
                                  .has_soft_bler = true,
                                  .takes_levels = true,
                                  .traced = &scl_decoder,
                                  .make_surrogate = make_surrogate,
                                  .reference = scl_reference,
                                  .create = create,
                                  .decode = decode,
                                  .screen = screen};
