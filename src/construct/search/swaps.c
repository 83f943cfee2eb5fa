#include "construct/search/swaps.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SWAPS = 12, MOST_LEAVERS = 96, INNER_LEAVERS = 4, SHORTLIST = 24 };
enum { BEST_OF_EACH = 4, MOST_PAIRS = 10 };
/* The standard errors by which a swap must gain: more if it gives up contiguity. */
static const double EVIDENCE = 1.0;
static const double EVIDENCE_TO_BREAK = 3.5;

bool may_join(const polarcons_code *code, const uint8_t *mask, uint32_t bit) {
    bool covered = true;
    for (uint32_t digit = 1; digit < code->n; digit *= 2) {
        covered &= (bit & digit) || mask[bit | digit] || code->barred[bit | digit];
    }
    return covered;
}

bool may_leave(const uint8_t *mask, uint32_t bit) {
    bool lowest = true;
    for (uint32_t digit = 1; digit <= bit; digit *= 2) {
        lowest &= !(bit & digit) || !mask[bit ^ digit];
    }
    return lowest;
}

/* One or two bits to toggle, and the weight of the frames that fail then. */
typedef struct {
    uint32_t bit, other;
    double weight;
} change;

typedef struct {
    call_state *run;
    const scenario *scenario;
    const frame_bank *bank;
    uint8_t *mask;
    uint8_t *failing; /* [bank->count] under `mask` */
    uint8_t *masks, *wrong, *scratch;
    double *by_replica;
    change leavers[MOST_LEAVERS], joiners[MOST_LEAVERS];
    uint32_t leaver_count, joiner_count;
} climb;

static void apply(change step, uint8_t *mask) {
    mask[step.bit] ^= 1;
    mask[step.other] ^= step.other != step.bit;
}

static int by_weight(const void *a, const void *b) {
    const change *x = a;
    const change *y = b;
    if (x->weight != y->weight) {
        return x->weight < y->weight ? -1 : 1;
    }
    return x->bit != y->bit ? (x->bit < y->bit ? -1 : 1)
                            : (x->other > y->other) - (x->other < y->other);
}

static polarcons_status weigh(const climb *c, const frame_bank *bank, change *changes,
                              uint32_t count) {
    const size_t n = c->scenario->code->n;
    for (uint32_t i = 0; i < count; i++) {
        memcpy(c->masks + i * n, c->mask, n);
        apply(changes[i], c->masks + i * n);
    }
    TRY(bank_decode(c->run, c->scenario, bank, c->masks, count, c->wrong));
    for (uint32_t i = 0; i < count; i++) {
        changes[i].weight = bank_weight(bank, c->wrong + (size_t)i * bank->count);
    }
    return POLARCONS_OK;
}

/* The weakest bits on the boundary of the set, and a few inside it. */
static void list_leavers(climb *c, const uint32_t *prior) {
    uint32_t inner = 0;
    for (uint32_t rank = c->scenario->code->n;
         rank-- > 0 && c->leaver_count < MOST_LEAVERS - MOST_SWAPS;) {
        const uint32_t bit = prior[rank];
        if (c->mask[bit] && (may_leave(c->mask, bit) || inner++ < INNER_LEAVERS)) {
            c->leavers[c->leaver_count++] = (change){bit, bit, 0};
        }
    }
}

/* Freezing a bit can only rescue frames that fail now, and adding one spoil those that do not. */
static polarcons_status weigh_singles(climb *c) {
    c->joiner_count = 0;
    for (uint32_t bit = 0; bit < c->scenario->code->n && c->joiner_count < MOST_LEAVERS; bit++) {
        if (c->scenario->mask[bit] && !c->mask[bit]) {
            c->joiners[c->joiner_count++] = (change){bit, bit, 0};
        }
    }
    frame_bank part;
    polarcons_status status = bank_select(c->run, c->scenario, c->bank, c->failing, &part);
    status = status == POLARCONS_OK ? weigh(c, &part, c->leavers, c->leaver_count) : status;
    bank_free(&part);
    TRY(status);
    TRY(weigh(c, c->bank, c->joiners, c->joiner_count));
    qsort(c->leavers, c->leaver_count, sizeof(change), by_weight);
    qsort(c->joiners, c->joiner_count, sizeof(change), by_weight);
    c->leaver_count = MIN(c->leaver_count, SHORTLIST);
    return POLARCONS_OK;
}

/* Pairs the cheapest joiners with the dearest leavers. A joiner's harm often lies in adding to a
 * weak neighbour's, so each also gets the leaver that is nearest to it. */
static uint32_t list_pairs(const climb *c, change *pairs) {
    uint32_t count = 0;
    for (uint32_t j = 0; j < MIN(c->joiner_count, BEST_OF_EACH); j++) {
        for (uint32_t l = 0; l < c->leaver_count && l + j < BEST_OF_EACH; l++) {
            pairs[count++] = (change){c->joiners[j].bit, c->leavers[l].bit, 0};
        }
    }
    for (uint32_t j = 0; j < MIN(c->joiner_count, MOST_PAIRS) && c->leaver_count > 0; j++) {
        const int32_t bit = (int32_t)c->joiners[j].bit;
        uint32_t nearest = 0;
        for (uint32_t l = 1; l < MIN(c->leaver_count, SHORTLIST / 2); l++) {
            nearest =
                abs((int32_t)c->leavers[l].bit - bit) < abs((int32_t)c->leavers[nearest].bit - bit)
                    ? l
                    : nearest;
        }
        if (nearest + j >= BEST_OF_EACH) {
            pairs[count++] = (change){c->joiners[j].bit, c->leavers[nearest].bit, 0};
        }
    }
    return count;
}

/* The weight rescued, less `evidence` standard errors of it over the replicas. */
static double sure_gain(const climb *c, const uint8_t *wrong, double evidence) {
    const frame_bank *bank = c->bank;
    const double replicas = bank->replica_count;
    memset(c->by_replica, 0, sizeof *c->by_replica * bank->replica_count);
    double frame_squares = 0;
    for (uint32_t i = 0; i < bank->count; i++) {
        const double rescued = bank->weights[i] * (c->failing[i] - wrong[i]);
        c->by_replica[bank->replicas[i]] += rescued;
        frame_squares += rescued * rescued;
    }
    double sum = 0;
    double squares = 0;
    for (uint32_t r = 0; r < bank->replica_count; r++) {
        sum += c->by_replica[r];
        squares += c->by_replica[r] * c->by_replica[r];
    }
    /* Frames of one replica are related, so the spread is well above that of independent ones. */
    const double variance = (squares - sum * sum / replicas) * replicas / fmax(1, replicas - 1);
    return sum - evidence * sqrt(fmax(variance, 2 * frame_squares));
}

static polarcons_status try_swap(climb *c, bool *improved) {
    const uint32_t n = c->scenario->code->n;
    change pairs[2 * MOST_PAIRS] = {0};
    TRY(weigh_singles(c));
    const uint32_t count = list_pairs(c, pairs);
    TRY(weigh(c, c->bank, pairs, count));
    const bool contiguous =
        !code_has_parity(c->scenario->code) && mask_is_contiguous(c->mask, n, c->scratch);
    uint32_t best = 0;
    double most = 0;
    for (uint32_t i = 0; i < count; i++) {
        const bool breaks =
            contiguous && !mask_is_contiguous(c->masks + (size_t)i * n, n, c->scratch);
        const double gain = sure_gain(c, c->wrong + (size_t)i * c->bank->count,
                                      breaks ? EVIDENCE_TO_BREAK : EVIDENCE);
        best = gain > most ? i : best;
        most = fmax(most, gain);
    }
    *improved = most > 0;
    if (*improved) {
        apply(pairs[best], c->mask);
        memcpy(c->failing, c->wrong + (size_t)best * c->bank->count, c->bank->count);
        for (uint32_t l = 0; l < c->leaver_count; l++) {
            if (c->leavers[l].bit == pairs[best].other) {
                c->leavers[l] = (change){pairs[best].bit, pairs[best].bit, 0};
            }
        }
    }
    return POLARCONS_OK;
}

static polarcons_status search_in(climb *c, const uint32_t *prior, swap_result *found,
                                  arena *memory) {
    const uint32_t n = c->scenario->code->n;
    c->failing = arena_alloc(memory, c->bank->count, 1);
    c->masks = arena_alloc(memory, MOST_LEAVERS, n);
    c->wrong = arena_alloc(memory, MOST_LEAVERS, c->bank->count);
    c->scratch = arena_alloc(memory, n, 1);
    c->by_replica = arena_alloc(memory, c->bank->replica_count, sizeof *c->by_replica);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(bank_decode(c->run, c->scenario, c->bank, c->mask, 1, c->failing));
    found->before = bank_weight(c->bank, c->failing);
    list_leavers(c, prior);
    for (bool improved = true; improved && found->swaps < MOST_SWAPS; found->swaps += improved) {
        TRY(try_swap(c, &improved));
    }
    found->after = bank_weight(c->bank, c->failing);
    return POLARCONS_OK;
}

polarcons_status swaps_search(call_state *run, const scenario *scene, const frame_bank *bank,
                              const uint32_t *prior, uint8_t *mask, swap_result *found) {
    climb c = {.run = run, .scenario = scene, .bank = bank};
    c.mask = mask;
    arena memory = {0};
    return arena_finish(&memory, search_in(&c, prior, found, &memory));
}
