#include "decoder/sc/retry.h"

void *retry_create(receiver *r, size_t size, arena *memory) {
    const size_t row = sizeof(float) * r->is.unit.lanes;
    retry_queue *queue = sc_create(r, size, memory);
    if (queue != NULL) {
        queue->llr = arena_alloc(memory, r->plan.inputs, row);
        queue->ties = arena_alloc(memory, r->plan.words, row);
    }
    return queue;
}

void retry_enqueue(receiver *r, uint32_t lane, frame_outcome *outcomes, uint32_t *bits) {
    retry_queue *queue = r->own;
    const uint32_t lanes = r->is.unit.lanes;
    copy_lane(lanes, r->plan.inputs, r->llr, lane, queue->llr, queue->count);
    copy_lane(lanes, r->plan.words, r->ties, lane, queue->ties, queue->count);
    queue->outcomes[queue->count] = outcomes + lane;
    queue->bits[queue->count] = bits != NULL ? bits + (size_t)lane * r->plan.words : NULL;
    if (++queue->count == lanes) {
        receiver_flush(r);
    }
}

void retry_offer(const receiver *r, uint32_t place, frame_outcome retried) {
    const retry_queue *queue = r->own;
    frame_outcome *outcome = queue->outcomes[place];
    if (outcome->passes) {
        outcome->false_pass |= outcome->wrong && outcome_is_sent(retried);
        return;
    }
    retried.margin = outcome->margin;
    retried.syndrome = outcome->syndrome;
    retried.weight = outcome->weight;
    retried.extra_work = outcome->extra_work;
    *outcome = retried;
    if (queue->bits[place] != NULL) {
        receiver_copy_bits(r, place, queue->bits[place]);
    }
}
