/* Shrinks a symmetric channel's alphabet by joining outputs, which can only make it worse. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_DEGRADE_H
#define POLARCONS_CONSTRUCT_CLASSICAL_DEGRADE_H

#include "support/arena.h"

/* Two mirrored outputs. This form loses neither a tiny error probability nor a tiny LLR. */
typedef struct {
    double log_right; /* ln of the chance of the output that speaks for the sent bit */
    double llr;       /* at least 0, and finite */
} log_pair;

/* Fill `pairs` and `count`, then call degrade. The rest is its scratch space. */
typedef struct {
    log_pair *pairs;
    uint32_t count;
    uint32_t *previous, *next;
    double *cost;       /* of joining each pair with the next */
    uint32_t *cheapest; /* a tournament tree over `cost` */
} degrader;

/* For up to `capacity` pairs. Check memory->failed. */
degrader degrader_make(arena *memory, uint32_t capacity);

/* Leaves at most `limit` pairs at the front of work->pairs. */
void degrade(degrader *work, uint32_t limit);

/* The single pair with the error probability of all `count` together. */
log_pair join_all(const log_pair *pairs, uint32_t count);

#endif
