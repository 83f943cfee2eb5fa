/* Finds all the words that one node can take within the budget. A bit whose LLR exceeds the
 * remaining budget must follow its hard decision. The other bits are called movable. The sets of
 * flips of movable bits that satisfy the node's checks are the solutions of a linear system. */
#include "spectrum/walker.h"

#include "spectrum/bits.h"
#include "spectrum/llr.h"

#include <math.h>
#include <string.h>

enum {
    MOST_MOVABLE = 64, /* a set of flips is one limb */
    /* A flip is costly if the bit's LLR is not 0. A whole node tries all its costly flips, whereas
     * splitting the node would prune some. So a node is split if it has more costly directions or
     * more costly bits than these limits. */
    MOST_COSTLY_DIRECTIONS = 2,
    MOST_COSTLY_BITS = 8,
};

typedef struct {
    uint32_t erased, count; /* the bits whose LLR is 0 come first */
    float least_fixed;      /* the least magnitude of the others, if it matters */
} movable_bits;

/* Writes the hard decisions as the node's word, and lists the movable bits unless too many. */
static bool find_movable(walker *walk, uint32_t layer, uint32_t first, float cost,
                         movable_bits *found) {
    const uint32_t size = 1U << layer;
    const float *llr = walker_llr(walk, layer, first);
    const float slack = walker_ceiling(walk, cost) - cost;
    uint64_t *word = walker_word(walk, layer, first);
    uint16_t *movable = walk->movable + first;
    uint16_t costly[MOST_COSTLY_BITS];
    uint32_t erased = 0, costly_count = 0;
    float least_fixed = MAX(walk->least_refused - cost, slack + 1);
    for (uint32_t start = 0; start < size; start += 32) {
        const llr_kinds kinds = llr_classify(llr + start, MIN(size, 32), least_fixed);
        walk->work += 16;
        word[start / 64] =
            start % 64 == 0 ? kinds.negative : word[start / 64] | (uint64_t)kinds.negative << 32;
        for (uint32_t rest = kinds.small & ~kinds.zero; rest != 0; rest &= rest - 1) {
            const uint32_t j = start + lowest_one(rest);
            if (fabsf(llr[j]) > slack) {
                least_fixed = MIN(least_fixed, fabsf(llr[j]));
            } else if (costly_count == MOST_COSTLY_BITS) {
                return false;
            } else {
                costly[costly_count++] = (uint16_t)j;
            }
        }
        for (uint32_t rest = kinds.zero; rest != 0; rest &= rest - 1) {
            movable[erased++] = (uint16_t)(start + lowest_one(rest));
        }
    }
    for (uint32_t k = 0; k < costly_count; k++) {
        movable[erased + k] = costly[k];
    }
    *found = (movable_bits){erased, erased + costly_count, least_fixed};
    walk->work += found->count;
    return found->count <= MOST_MOVABLE;
}

/* The checks that the node's word fails, given the bits of u before the node. */
static uint64_t syndrome_of_word(walker *walk, uint32_t layer, uint32_t first) {
    const code_tree *tree = walk->tree;
    const uint32_t size = 1U << layer, last_limb = first / 64;
    const uint64_t last_bits = walk->u[last_limb] & low_bits(first % 64);
    uint64_t syndrome = 0;
    for (uint32_t r = tree->rows_before[first + size]; r-- > tree->rows_before[first];) {
        const parity_row *row = &tree->rows[r];
        uint64_t sum = row->terms[last_limb] & last_bits;
        for (uint32_t k = row->first_limb; k < last_limb; k++) {
            sum ^= row->terms[k] & walk->u[k];
        }
        syndrome = 2 * syndrome + (count_ones(sum) & 1);
        walk->work += 2 + (last_limb - MIN(last_limb, row->first_limb)) / 3;
    }
    const uint64_t *word = walker_word(walk, layer, first);
    const uint64_t *columns = tree->columns + layer * tree->n + first;
    for (uint32_t k = 0; k < limbs_for(size); k++) {
        for (uint64_t rest = word[k]; rest != 0; rest &= rest - 1) {
            syndrome ^= columns[64 * k + lowest_one(rest)];
        }
    }
    return syndrome;
}

/* A set of flips, and the checks that it changes. */
typedef struct {
    uint64_t checks, flips;
} flip_set;

/* Gaussian elimination on sets[0 .. count], of which the last is only reduced. A set that comes to
 * change no check is a direction, and involves no later bit than its own. */
static void eliminate(walker *walk, flip_set *sets, uint32_t count) {
    for (uint32_t k = 0; k < count; k++) {
        const flip_set pivot = sets[k];
        if (pivot.checks == 0) {
            continue;
        }
        const uint32_t check = lowest_one(pivot.checks);
        for (uint32_t later = k + 1; later <= count; later++) {
            const uint64_t shared = -(sets[later].checks >> check & 1);
            sets[later].checks ^= pivot.checks & shared;
            sets[later].flips ^= pivot.flips & shared;
        }
        walk->work += 4 + count - k;
    }
}

static bool solve_checks(walker *walk, node_choices *node) {
    const uint32_t layer = node->layer, first = node->first;
    const uint32_t checks = tree_checks(walk->tree, layer, first);
    movable_bits bits;
    if (checks > MOST_CHECKS || !find_movable(walk, layer, first, node->cost, &bits) ||
        bits.count - bits.erased > checks + MOST_COSTLY_DIRECTIONS) {
        return false;
    }
    const uint64_t *columns = walk->tree->columns + layer * walk->tree->n + first;
    flip_set sets[MOST_MOVABLE + 1];
    for (uint32_t k = 0; k < bits.count; k++) {
        sets[k] = (flip_set){columns[walk->movable[first + k]], (uint64_t)1 << k};
    }
    sets[bits.count] = (flip_set){syndrome_of_word(walk, layer, first), 0};
    eliminate(walk, sets, bits.count);
    if (sets[bits.count].checks == 0) {
        uint32_t directions = 0, costless = 0;
        for (uint32_t k = 0; k < bits.count; k++) {
            walk->directions[first + directions] = sets[k].flips;
            directions += sets[k].checks == 0;
            costless = k < bits.erased ? directions : costless;
        }
        if (directions == MOST_MOVABLE || directions - costless > MOST_COSTLY_DIRECTIONS) {
            return false;
        }
        node->end = (uint64_t)1 << directions;
        node->base = sets[bits.count].flips;
        node->costly = bits.erased < MOST_MOVABLE ? ~low_bits(bits.erased) : 0;
        node->costless = (uint8_t)costless;
    }
    walk->least_refused = node->cost + bits.least_fixed;
    return true;
}

bool node_solve(walker *walk, uint32_t layer, uint32_t first, float cost) {
    const code_tree *tree = walk->tree;
    const uint32_t size = 1U << layer;
    node_choices *node = &walk->stack[walk->depth];
    *node = (node_choices){.cost = cost, .first = (uint16_t)first, .layer = (uint8_t)layer};
    if (tree_free_bits(tree, layer, first) == 0 &&
        tree->rows_before[first + size] == tree->rows_before[first]) {
        memset(walker_word(walk, layer, first), 0, limbs_for(size) * sizeof(uint64_t));
        node->cost += llr_cost_of_zeros(walker_llr(walk, layer, first), size);
        node->end = 1;
        walk->work += 8 + size / 4;
    } else if (!solve_checks(walk, node)) {
        return false;
    }
    walk->depth += node->end > 0;
    return true;
}
