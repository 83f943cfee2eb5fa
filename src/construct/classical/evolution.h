/* Density evolution, by the Gaussian approximation or by Tal and Vardy's method. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_EVOLUTION_H
#define POLARCONS_CONSTRUCT_CLASSICAL_EVOLUTION_H

#include "code/code.h"
#include "link/link.h"
#include "support/arena.h"

/* ---- degrade.c ---- */

/* Shrinks a symmetric channel's alphabet by joining outputs, which can only make it worse. */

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

/* ---- evolution.c ---- */

/* Carries a summary of each code bit's channel down the SC tree, to one for each u_i. */

/* Summarises a node's output from its two inputs, which may come in either order. `out` aliases
 * neither input. If `last` is set, only the score of `out` will be read. */
typedef void (*evolution_step)(void *context, const void *a, const void *b, bool last, void *out);

typedef struct {
    size_t size; /* bytes of a summary: a multiple of 8 */
    /* Summarises a bit that is sent once over a binary-input channel. */
    void (*summarise)(void *context, const polarcons_channel *law, void *out);
    const void *erased, *known; /* of a punctured bit, and of a shortened one */
    evolution_step check, variable;
    double (*score)(const void *summary);
    void *context;
} evolution;

polarcons_status evolve(const polarcons_code *frame, const polarcons_channel *link,
                        const evolution *method, double *score);

/* ln(e^a + e^b), for infinite arguments too. */
double log_add(double a, double b);

#endif
