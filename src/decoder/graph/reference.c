/* The message updates and decisions that the scalar BP and SCAN decoders share. The update rules
 * are those of Arikan, "A Performance Comparison of Polar Codes and Reed-Muller Codes", 2008.
 * bp/reference.c and scan/reference.c apply them in different orders. */
#include "decoder/graph/reference.h"

#include "decoder/graph/graph.h"
#include "decoder/tree/arithmetic.h"

#include <string.h>

message_graph graph_create(const code_model *code, const polarcons_decoder *settings,
                           const float *llr, arena *memory) {
    const size_t n = code->n;
    message_graph g = {.code = code,
                       .last_layer = ceil_log2(code->n),
                       .exact = settings->arithmetic == POLARCONS_EXACT,
                       .scale = graph_scale(settings)};
    g.to_u = arena_alloc(memory, (g.last_layer + 1) * n, sizeof *g.to_u);
    g.to_x = arena_alloc(memory, (g.last_layer + 1) * n, sizeof *g.to_x);
    g.x = arena_alloc(memory, n, 2);
    for (size_t j = 0; !memory->failed && j < n; j++) {
        g.to_u[g.last_layer * n + j] = llr[j];
        g.to_x[j] = code->mask[j] ? 0 : INFINITY;
    }
    return g;
}

/* The places of a butterfly's four bits. */
typedef struct {
    size_t a, b, sum, copy;
} butterfly;

static butterfly butterfly_at(const message_graph *g, uint32_t layer, uint32_t j) {
    const size_t n = g->code->n;
    const size_t a = layer * n + j;
    const size_t b = a + (1U << layer);
    return (butterfly){a, b, a + n, b + n};
}

static float of_sum(const message_graph *g, float one, float other) {
    return check_node(one, other, g->exact) * g->scale;
}

void graph_send_to_a(const message_graph *g, uint32_t layer, uint32_t j) {
    const butterfly at = butterfly_at(g, layer, j);
    g->to_u[at.a] = of_sum(g, g->to_u[at.sum], g->to_u[at.copy] + g->to_x[at.b]);
}

void graph_send_to_b(const message_graph *g, uint32_t layer, uint32_t j) {
    const butterfly at = butterfly_at(g, layer, j);
    g->to_u[at.b] = of_sum(g, g->to_x[at.a], g->to_u[at.sum]) + g->to_u[at.copy];
}

void graph_send_to_x(const message_graph *g, uint32_t layer, uint32_t j) {
    const butterfly at = butterfly_at(g, layer, j);
    g->to_x[at.sum] = of_sum(g, g->to_x[at.a], g->to_u[at.copy] + g->to_x[at.b]);
    g->to_x[at.copy] = of_sum(g, g->to_x[at.a], g->to_u[at.sum]) + g->to_x[at.b];
}

/* Changes u until its codeword, `word`, equals x at the mask's positions. Bit i of a codeword
 * depends only on bit i of u and on later bits, so the positions are corrected from the last to the
 * first. */
static void match_on_mask(const code_model *code, const uint8_t *x, uint8_t *word, uint8_t *u) {
    for (uint32_t i = code->n; i-- > 0;) {
        if (code->mask[i] && word[i] != x[i]) {
            u[i] ^= 1;
            for (uint32_t j = i; j > 0;) {
                j = (j - 1) & i;
                word[j] ^= 1;
            }
        }
    }
}

bool graph_decide(const message_graph *g, uint8_t *u) {
    const size_t n = g->code->n;
    uint8_t *word = g->x + n;
    for (size_t j = 0; j < n; j++) {
        u[j] = g->to_u[j] + g->to_x[j] < 0;
        g->x[j] = g->to_u[g->last_layer * n + j] + g->to_x[g->last_layer * n + j] < 0;
    }
    polar_transform(memcpy(word, u, n), g->code->n);
    const bool agrees = memcmp(word, g->x, n) == 0;
    if (g->code->message.of_codeword) {
        match_on_mask(g->code, g->x, word, u);
    }
    return agrees;
}
