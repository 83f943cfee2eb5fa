/* Rate matching makes the code bits' channels differ, but in few ways. Which inputs of a node are
 * alike depends only on the node's depth, so each depth lists its distinct kinds once, and the walk
 * takes a small multiple of n steps instead of n log n. */
#include "construct/classical/evolution.h"
#include "support/arena.h"

#include <math.h>
#include <string.h>

enum { MAX_DEPTH = 20 };
#define KNOWN_BIT UINT32_MAX

/* Two kinds of the layer above. At the top, both are the times that the bit is sent. */
typedef struct {
    uint32_t first, second;
} kind;

typedef struct {
    uint32_t count;
    kind *kinds;
    char *summaries; /* one for each kind, at the node being visited */
} layer;

double log_add(double a, double b) {
    return a == b ? a + M_LN2 : MAX(a, b) + log1p(exp(-fabs(a - b)));
}

static uint32_t find_or_add(layer *to, uint32_t a, uint32_t b) {
    const kind wanted = {MIN(a, b), MAX(a, b)};
    for (uint32_t i = 0; i < to->count; i++) {
        if (to->kinds[i].first == wanted.first && to->kinds[i].second == wanted.second) {
            return i;
        }
    }
    to->kinds[to->count] = wanted;
    return to->count++;
}

static bool plan_layers(const polarcons_code *frame, size_t size, arena *memory, layer *layers) {
    uint32_t *kind_of = arena_alloc(memory, frame->n, sizeof *kind_of);
    if (kind_of == NULL) {
        return false;
    }
    for (uint32_t i = 0; i < frame->shape.length; i++) {
        kind_of[frame->pattern[i]]++;
    }
    for (uint32_t i = 0; i < frame->n; i++) {
        kind_of[i] = frame->shortened[i] ? KNOWN_BIT : kind_of[i];
    }
    for (uint32_t width = frame->n; width > 0; width /= 2, layers++) {
        layers->kinds = arena_alloc(memory, width, sizeof *layers->kinds);
        if (memory->failed) {
            return false;
        }
        for (uint32_t i = 0; i < width; i++) {
            kind_of[i] = find_or_add(layers, kind_of[i], kind_of[(i + width) % frame->n]);
        }
        layers->summaries = arena_alloc(memory, layers->count, size);
    }
    return !memory->failed;
}

/* The copies of a repeated bit meet as at a variable node. */
static void summarise_copies(const evolution *method, uint32_t copies, void *scratch, void *out) {
    if (copies == 0 || copies == KNOWN_BIT) {
        memcpy(out, copies == 0 ? method->erased : method->known, method->size);
        return;
    }
    memcpy(out, method->sent, method->size);
    for (uint32_t i = 1; i < copies; i++) {
        method->variable(method->context, out, method->sent, false, scratch);
        memcpy(out, scratch, method->size);
    }
}

static void descend(const evolution *method, const layer *node, uint32_t width, double *score) {
    if (width == 1) {
        *score = method->score(node->summaries);
        return;
    }
    const layer *child = node + 1;
    for (uint32_t side = 0; side < 2; side++) {
        const evolution_step step = side == 0 ? method->check : method->variable;
        for (uint32_t i = 0; i < child->count; i++) {
            step(method->context, node->summaries + child->kinds[i].first * method->size,
                 node->summaries + child->kinds[i].second * method->size, width == 2,
                 child->summaries + i * method->size);
        }
        descend(method, child, width / 2, score + side * (width / 2));
    }
}

polarcons_status evolve(const polarcons_code *frame, const evolution *method, double *score) {
    arena memory = {0};
    layer layers[MAX_DEPTH + 1] = {{0}};
    void *scratch = arena_alloc(&memory, 1, method->size);
    if (!plan_layers(frame, method->size, &memory, layers)) {
        return arena_finish(&memory, POLARCONS_NO_MEMORY);
    }
    for (uint32_t i = 0; i < layers[0].count; i++) {
        summarise_copies(method, layers[0].kinds[i].first, scratch,
                         layers[0].summaries + i * method->size);
    }
    descend(method, layers, frame->n, score);
    return arena_finish(&memory, POLARCONS_OK);
}
