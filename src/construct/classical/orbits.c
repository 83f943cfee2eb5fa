/* Chooses a mask with a given symmetry. The binary digits of an index are cut into blocks, and an
 * orbit is the set of indices with the same number of ones in each block. A symmetric mask consists
 * of whole orbits, so the choice is a knapsack problem. We search by branch and bound, starting
 * with the cheapest orbit. */
#include "construct/classical/classical.h"

#include "support/arena.h"

#include <math.h>
#include <stdlib.h>

enum { STEPS_AN_ORBIT = 200 };

typedef struct {
    double cost;  /* the mean cost of its bits */
    double spent; /* on the orbits that were taken before it */
    uint32_t least, size;
} orbit;

typedef struct {
    uint32_t n, count;
    const double *costs;
    uint32_t *least; /* [n] for each index, the smallest index in its orbit */
    orbit *orbits;
    uint8_t *taken; /* [n] indexed by an orbit's smallest index */
} knapsack;

static int cheapest_first(const void *first, const void *second) {
    const orbit *a = first;
    const orbit *b = second;
    if (a->cost != b->cost) {
        return a->cost < b->cost ? -1 : 1;
    }
    return (a->least < b->least) - (a->least > b->least);
}

/* Moving a one down within its block gives an earlier index of the orbit. */
static void list_orbits(knapsack *k, uint32_t joined) {
    for (uint32_t i = 0; i < k->n; i++) {
        const uint32_t falls = ~i & i >> 1 & joined;
        k->least[i] = falls != 0 ? k->least[i - (falls & (0U - falls))] : i;
        k->orbits[k->least[i]].cost += k->costs[i];
        k->orbits[k->least[i]].size++;
    }
    for (uint32_t i = 0; i < k->n; i++) {
        const orbit o = k->orbits[i];
        if (o.size > 0 && o.cost < INFINITY) {
            k->orbits[k->count++] = (orbit){.cost = o.cost / o.size, .least = i, .size = o.size};
        }
    }
    qsort(k->orbits, k->count, sizeof *k->orbits, cheapest_first);
}

/* Whether the mask has every orbit directly above this one in the partial order. Those orbits arise
 * by setting one more digit, or by moving a one to a higher block. */
static bool is_covered(const knapsack *k, uint32_t index) {
    for (uint32_t high = 1; high < k->n; high *= 2) {
        for (uint32_t low = 1; !(index & high) && low <= high; low *= 2) {
            const uint32_t better = (index & ~low) | high;
            if (k->least[better] != index && !k->taken[k->least[better]] &&
                k->costs[better] < INFINITY) {
                return false;
            }
        }
    }
    return true;
}

static bool search(const knapsack *k, uint32_t left, uint8_t *mask) {
    double best = INFINITY;
    double spent = 0;
    uint32_t next = 0;
    for (uint32_t step = 0; step < STEPS_AN_ORBIT * k->count; step++) {
        if (left == 0 && spent < best) {
            best = spent;
            for (uint32_t i = 0; i < k->n; i++) {
                mask[i] = k->taken[k->least[i]];
            }
        }
        if (left > 0 && next < k->count && spent + left * k->orbits[next].cost < best) {
            orbit *o = &k->orbits[next++];
            if (o->size <= left && is_covered(k, o->least)) {
                k->taken[o->least] = 1;
                o->spent = spent;
                spent += o->size * o->cost;
                left -= o->size;
            }
            continue;
        }
        while (next > 0 && !k->taken[k->orbits[next - 1].least]) {
            next--;
        }
        if (next == 0) {
            break;
        }
        const orbit *last = &k->orbits[next - 1];
        k->taken[last->least] = 0;
        spent = last->spent;
        left += last->size;
    }
    return best < INFINITY;
}

polarcons_status orbits_choose_mask(const double *costs, uint32_t n, uint32_t joined, uint32_t bits,
                                    uint8_t *mask) {
    arena memory = {0};
    knapsack k = {.n = n, .costs = costs};
    k.least = arena_alloc(&memory, n, sizeof *k.least);
    k.orbits = arena_alloc(&memory, n, sizeof *k.orbits);
    k.taken = arena_alloc(&memory, n, 1);
    if (memory.failed) {
        return arena_finish(&memory, POLARCONS_NO_MEMORY);
    }
    list_orbits(&k, joined);
    return arena_finish(&memory, search(&k, bits, mask) ? POLARCONS_OK : POLARCONS_BAD_DIMENSION);
}
