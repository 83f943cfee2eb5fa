/* Successive cancellation list decoding (SCL) in scalar C, after Tal and Vardy, "List Decoding of
 * Polar Codes", 2015. The path metric is that of Balatsoukas-Stimming, Bastani Parizi and Burg,
 * "LLR-Based Successive Cancellation List Decoding of Polar Codes", 2015.
 *
 * SCL runs SC on up to L paths at once. A path's metric is -ln of its likelihood, so the best path
 * has the least metric. */
#include "decoder/reference.h"
#include "decoder/scl/scl.h"
#include "decoder/tree/arithmetic.h"

#include <string.h>

typedef struct {
    float metric; /* infinite while the slot is empty */
    float *llr;   /* [2n] the current node of size s keeps its LLRs at llr + s */
    uint8_t *x;   /* [n] the codewords of the nodes decided so far */
    uint8_t *u;   /* [n] their bits */
} path;

typedef struct {
    const code_model *code;
    bool exact, fixed;
    number_limits limits;
    uint32_t size;
    path paths[POLARCONS_MAX_LIST_SIZE];
} path_list;

static float grown(const path_list *list, float metric, float penalty) {
    return metric < INFINITY ? fminf(metric + penalty, list->limits.metric) : metric;
}

static void subtract_least_metric(path_list *list) {
    float least = INFINITY;
    for (uint32_t l = 0; l < list->size; l++) {
        least = fminf(least, list->paths[l].metric);
    }
    for (uint32_t l = 0; l < list->size; l++) {
        list->paths[l].metric -= least;
    }
}

/* Passes a node without information bits, whose codeword each path already knows. The likelihood of
 * that codeword is a product over the node's own LLRs, so the children need no visit. Fixed point
 * calls this only for single bits, because its sums can saturate. */
static void pass_frozen(path_list *list, uint32_t first, uint32_t size) {
    for (path *p = list->paths; p < list->paths + list->size; p++) {
        for (uint32_t i = first; i < first + size; i++) {
            p->x[i] = p->u[i] = model_forced_bit(list->code, p->u, i);
        }
        polar_transform(p->x + first, size);
        float penalty = 0;
        for (uint32_t j = 0; j < size; j++) {
            const float llr = p->llr[size + j];
            penalty += zero_penalty(p->x[first + j] ? -llr : llr, list->exact);
        }
        p->metric = grown(list, p->metric, penalty);
    }
}

/* Each path follows the sign of its LLR, and has a branch that takes the opposite decision. As long
 * as the best branch beats the worst path, the branch takes that path's slot. This leaves the best
 * L of the 2L candidates. */
static void fork_paths(path_list *list, uint32_t bit) {
    path *paths = list->paths;
    float branch[POLARCONS_MAX_LIST_SIZE] = {0};
    for (uint32_t l = 0; l < list->size; l++) {
        const float llr = paths[l].llr[1];
        paths[l].x[bit] = paths[l].u[bit] = llr < 0;
        paths[l].metric += zero_penalty(fabsf(llr), list->exact);
        branch[l] = grown(list, paths[l].metric, fabsf(llr));
    }
    for (;;) {
        uint32_t best = 0;
        uint32_t worst = 0;
        for (uint32_t l = 1; l < list->size; l++) {
            best = branch[l] < branch[best] ? l : best;
            worst = paths[l].metric >= paths[worst].metric ? l : worst;
        }
        if (branch[best] >= paths[worst].metric) {
            return;
        }
        memcpy(paths[worst].llr, paths[best].llr, sizeof(float) * 2 * list->code->n);
        memcpy(paths[worst].x, paths[best].x, bit);
        memcpy(paths[worst].u, paths[best].u, bit);
        paths[worst].x[bit] = paths[worst].u[bit] = !paths[best].x[bit];
        paths[worst].metric = branch[best];
        branch[best] = INFINITY;
    }
}

static void decode_node(path_list *list, uint32_t first, uint32_t size) {
    if (memchr(list->code->mask + first, 1, size) == NULL && (size == 1 || !list->fixed)) {
        pass_frozen(list, first, size);
        return;
    }
    if (size == 1) {
        fork_paths(list, first);
        if (list->fixed) {
            subtract_least_metric(list);
        }
        return;
    }
    const uint32_t half = size / 2;
    const path *end = list->paths + list->size;
    for (const path *p = list->paths; p < end; p++) {
        for (uint32_t j = 0; j < half; j++) {
            p->llr[half + j] = check_node(p->llr[size + j], p->llr[size + half + j], list->exact);
        }
    }
    decode_node(list, first, half);
    for (const path *p = list->paths; p < end; p++) {
        for (uint32_t j = 0; j < half; j++) {
            const float upper = p->llr[size + j];
            p->llr[half + j] = limited(p->llr[size + half + j] + (p->x[first + j] ? -upper : upper),
                                       list->limits.internal);
        }
    }
    decode_node(list, first + half, half);
    for (const path *p = list->paths; p < end; p++) {
        for (uint32_t j = 0; j < half; j++) {
            p->x[first + j] ^= p->x[first + half + j];
        }
    }
}

/* The best path that passes the checks, or else the best path. */
static const path *select_path(const path_list *list) {
    const path *chosen = NULL;
    bool chosen_passes = false;
    for (const path *p = list->paths; p < list->paths + list->size; p++) {
        const bool passes = p->metric < INFINITY && model_passes(list->code, p->u);
        if (chosen == NULL || (passes == chosen_passes ? p->metric < chosen->metric : passes)) {
            chosen = p;
            chosen_passes = passes;
        }
    }
    return chosen;
}

polarcons_status scl_reference(const code_model *code, const polarcons_decoder *settings,
                               const float *llr, uint8_t *u, arena *memory) {
    const size_t n = code->n;
    const uint32_t list_size = settings->list_size;
    float *llrs = arena_alloc(memory, list_size * n * 2, sizeof *llrs);
    uint8_t *words = arena_alloc(memory, list_size, 2 * n);
    if (memory->failed || list_size == 0) {
        return memory->failed ? POLARCONS_NO_MEMORY : POLARCONS_BAD_DECODER;
    }
    path_list list = {.code = code,
                      .exact = settings->arithmetic == POLARCONS_EXACT,
                      .fixed = settings->arithmetic == POLARCONS_FIXED,
                      .limits = decoder_limits(settings),
                      .size = list_size};
    for (uint32_t l = 0; l < list_size; l++) {
        list.paths[l] = (path){l == 0 ? 0 : INFINITY, llrs + l * n * 2, words + l * n * 2,
                               words + l * n * 2 + n};
    }
    for (uint32_t size = code->n / code->levels, first = 0; first < n; first += size) {
        for (const path *p = list.paths; p < list.paths + list_size; p++) {
            reference_level_llrs(code, llr, p->x, first, p->llr + size);
        }
        decode_node(&list, first, size);
    }
    memcpy(u, select_path(&list)->u, n);
    return POLARCONS_OK;
}
