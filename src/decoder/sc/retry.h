/* The queue of DSCF and adaptive SCL. It collects the frames whose SC word fails the checks, so
 * that they can be retried together as a full block. */
#ifndef POLARCONS_DECODER_SC_RETRY_H
#define POLARCONS_DECODER_SC_RETRY_H

#include "decoder/sc/sc.h"

/* A receiver's `own` starts with this. */
typedef struct {
    sc_state sc;
    float *llr;
    uint32_t *ties;
    frame_outcome *outcomes[MAX_LANES]; /* where each queued frame's result goes */
    uint32_t *bits[MAX_LANES];
    uint32_t count;
} retry_queue;

/* Like sc_create, but also allocates the queue's buffers. */
void *retry_create(receiver *r, size_t size, arena *memory);

/* Whether the margin should measure the distance to an error that the retries cannot correct. */
static inline bool retry_wants_margin(const receiver *r) {
    return (r->is.wants & (WANT_MARGINS | WANT_FALSE_PASSES)) == WANT_MARGINS;
}

static inline float margin_left(frame_outcome outcome) {
    return outcome_is_sent(outcome) || outcome.light ? outcome.margin : 0;
}

/* Queues a lane of the block that SC has just decoded into these outcomes and bits. */
void retry_enqueue(receiver *r, uint32_t lane, frame_outcome *outcomes, uint32_t *bits);

/* Takes a retry's decision in place of SC's, unless an earlier word has passed the checks. */
void retry_offer(const receiver *r, uint32_t place, frame_outcome retried);

#endif
