/* Carries a summary of each code bit's channel down the SC tree, to one for each u_i. */
#ifndef POLARCONS_CONSTRUCT_CLASSICAL_EVOLUTION_H
#define POLARCONS_CONSTRUCT_CLASSICAL_EVOLUTION_H

#include "code/code.h"
#include "link/link.h"

/* Summarises a node's output from its two inputs, in either order. `out` is neither of them. With
 * `last`, only the score of `out` will be read. */
typedef void (*evolution_step)(void *context, const void *a, const void *b, bool last, void *out);

typedef struct {
    size_t size; /* bytes of a summary: a multiple of 8 */
    /* Of a bit that is sent once, over a binary channel. */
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
