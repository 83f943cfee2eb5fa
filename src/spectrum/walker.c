#include "spectrum/walker.h"

#include "spectrum/bits.h"
#include "spectrum/llr.h"

#include <math.h>
#include <string.h>

/* Units of work charged for a step between nodes, for a choice, and for listing and sorting a word.
 * Like the charges in node.c, they approximate nanoseconds. They affect only where a work limit
 * stops the search. */
enum { STEP_WORK = 8, CHOICE_WORK = 16, LISTING_WORK = 500 };

static size_t llr_count(const code_tree *tree) {
    return (tree->root_layer + 1) * (tree->n + LLR_PADDING);
}

size_t walker_bytes(const code_tree *tree) {
    const size_t limbs = tree->n + tree->word_start[tree->root_layer + 1] + limbs_for(tree->n);
    const size_t bytes = tree->n * (sizeof(node_choices) + sizeof(uint16_t)) +
                         limbs * sizeof(uint64_t) + llr_count(tree) * sizeof(float);
    return (bytes + 63) / 64 * 64;
}

void walker_init(walker *walk, const code_tree *tree, void *block) {
    *walk = (walker){.tree = tree, .stack = block};
    walk->directions = (void *)(walk->stack + tree->n);
    walk->words = walk->directions + tree->n;
    walk->u = walk->words + tree->word_start[tree->root_layer + 1];
    walk->llr = (void *)(walk->u + limbs_for(tree->n));
    walk->movable = (void *)(walk->llr + llr_count(tree));
}

/* Goes left from a node whose LLRs are ready, until one can be solved whole. */
static void descend(walker *walk, uint32_t layer, uint32_t first, float cost) {
    while (!node_solve(walk, layer, first, cost)) {
        layer--;
        llr_of_left(walker_llr(walk, layer + 1, first), 1U << layer,
                    walker_llr(walk, layer, first));
        walk->work += STEP_WORK + (1U << layer) / 4;
    }
}

void walker_start(walker *walk) {
    const code_tree *tree = walk->tree;
    memcpy(walker_llr(walk, tree->root_layer, 0), tree->root_llr, tree->n * sizeof(float));
    walk->depth = 0;
    descend(walk, tree->root_layer, 0, 0);
}

/* Writes a node's bits of u, for the rows to read. */
static void record_u(walker *walk, uint32_t layer, uint32_t first) {
    const uint64_t *word = walker_word(walk, layer, first);
    uint64_t *u = walk->u + first / 64;
    const uint32_t limbs = limbs_for(1U << layer);
    u[0] = (u[0] & low_bits(first % 64)) | transform_limb(word[0]) << first % 64;
    for (uint32_t k = 1; k < limbs; k++) {
        u[k] = transform_limb(word[k]);
    }
    for (uint32_t one = 1; one < limbs; one *= 2) {
        for (uint32_t k = one; k < limbs; k = (k + 1) | one) {
            u[k - one] ^= u[k];
        }
    }
    walk->work += 4 * limbs;
}

/* A node's word is (left + right, right). */
static void join_children(walker *walk, uint32_t layer, uint32_t first) {
    const uint32_t half = 1U << (layer - 1);
    const uint64_t *left = walker_word(walk, layer - 1, first);
    const uint64_t *right = walker_word(walk, layer - 1, first + half);
    uint64_t *word = walker_word(walk, layer, first);
    if (half < 64) {
        word[0] = (left[0] ^ right[0]) | right[0] << half;
    }
    for (uint32_t k = 0; k < half / 64; k++) {
        word[k] = left[k] ^ right[k];
        word[half / 64 + k] = right[k];
    }
    walk->work += STEP_WORK / 2 + half / 64;
}

/* Continues from a node whose word is chosen. After the last node, it passes the finished word to
 * the visitor or the list. */
static void advance(walker *walk, const node_choices *node, float cost) {
    const code_tree *tree = walk->tree;
    uint32_t layer = node->layer, first = node->first;
    if (tree->rows_before[first + (1U << layer)] < tree->rows_before[tree->n]) {
        record_u(walk, layer, first);
    }
    while ((first >> layer & 1) != 0) {
        first -= 1U << layer;
        join_children(walk, ++layer, first);
    }
    const uint64_t *word = walker_word(walk, layer, first);
    const uint32_t size = 1U << layer;
    if (layer == tree->root_layer && walk->visit != NULL) {
        walk->visit(walk, node);
        return;
    }
    if (layer == tree->root_layer) {
        word_list_add(walk->list, word, (uint32_t)cost);
        walk->work += LISTING_WORK + size / 4;
        return;
    }
    llr_of_right(walker_llr(walk, layer + 1, first), size, word,
                 walker_llr(walk, layer, first + size));
    walk->work += 2 * STEP_WORK + size / 4;
    descend(walk, layer, first + size, cost);
}

static void tally(walker *walk, uint32_t weight, uint64_t words) {
    walk_goal *goal = &walk->goal;
    if (weight < goal->floor) {
        return;
    }
    if (goal->budget - weight >= goal->span) {
        goal->budget = weight;
        memset(walk->counts, 0, goal->span * sizeof *walk->counts);
    }
    uint64_t *count = &walk->counts[goal->budget - weight];
    *count = saturating_sum(*count, words);
}

/* Choices that differ only in costless directions weigh the same. They are refused together, and
 * in the last node they are counted together. */
static void take_choice(walker *walk) {
    node_choices *node = &walk->stack[walk->depth - 1];
    const uint32_t layer = node->layer, first = node->first;
    const uint16_t *movable = walk->movable + first;
    uint64_t flips = node->base;
    for (uint64_t rest = node->next; rest != 0; rest &= rest - 1) {
        flips ^= walk->directions[first + lowest_one(rest)];
    }
    const float *llr = walker_llr(walk, layer, first);
    float cost = node->cost;
    for (uint64_t rest = flips & node->costly; rest != 0; rest &= rest - 1) {
        cost += fabsf(llr[movable[lowest_one(rest)]]);
    }
    const bool last = first + (1U << layer) == walk->tree->n;
    const bool affordable = cost <= walker_ceiling(walk, node->cost);
    const bool shown = walk->list != NULL || walk->visit != NULL;
    const bool followed = affordable && (!last || (shown && cost >= (float)walk->goal.floor));
    const bool one_by_one = followed && (!last || walk->visit == NULL);
    const uint64_t alike_end = MIN(node->end, (node->next | low_bits(node->costless)) + 1);
    const uint64_t taken = one_by_one ? 1 : alike_end - node->next;
    node->next += taken;
    walk->depth -= node->next == node->end;
    walk->work += CHOICE_WORK;
    if (!affordable) {
        walk->least_refused = MIN(walk->least_refused, cost);
    } else if (last && walk->visit == NULL) {
        tally(walk, (uint32_t)cost, taken);
    }
    if (followed) {
        uint64_t *word = walker_word(walk, layer, first);
        for (uint64_t rest = flips ^ node->applied; rest != 0; rest &= rest - 1) {
            toggle_bit(word, movable[lowest_one(rest)]);
        }
        node->applied = flips;
        advance(walk, node, cost);
    }
}

void walker_run(walker *walk, uint64_t work_limit) {
    while (walk->depth > 0 && walk->work < work_limit) {
        take_choice(walk);
    }
}

void walker_share(walker *from, walker *to) {
    const char *path = (const char *)from->directions;
    const size_t bytes = walker_bytes(from->tree) - (size_t)(path - (const char *)from->stack);
    memcpy(to->directions, path, bytes);
    to->work += bytes / 16;
    node_choices *kept = from->stack;
    to->stack[0] = *kept;
    to->depth = 1;
    kept->end = to->stack->next = kept->next + (kept->end - kept->next) / 2;
    if (kept->next == kept->end) {
        memmove(kept, kept + 1, --from->depth * sizeof *kept);
    }
}
