/* Finds the cheapest mask within a budget of nodes, by dynamic programming over the decoding tree.
 * A "leaf" is a subtree that the decoder takes whole, and the budget limits the number of leaves.
 * For each number of information bits and of leaves, a tree node keeps its cheapest choice.
 *
 * There are far too many such choices, so a Lagrangian bound prunes them. Each leaf is charged a
 * price, and each information bit earns a reward. A node's least net cost then follows directly
 * from those of its children. The root's least net cost gives a lower bound for every mask within
 * the budget. If one choice exceeds its node's least net cost by some gap, every mask that uses the
 * choice exceeds the bound by at least that gap. We therefore keep only the choices within a gap,
 * and double the gap until the best mask lies within it. */
#include "construct/classical/classical.h"

#include <math.h>
#include <string.h>

/* The ln of the price and of the reward lies within plus or minus PRICE_RANGE. Each is found by
 * bisection in HALVINGS steps. */
static const double PRICE_RANGE = 220;
enum { HALVINGS = 26 };
static const double FIRST_GAP = 0.01; /* as a fraction of price + reward */

typedef struct choice {
    double cost;
    uint32_t bits, leaves;
    const struct choice *left, *right; /* null for a whole node */
} choice;

typedef struct tree_node {
    uint32_t size;
    double costs[NODE_KINDS];
    const struct tree_node *left, *right; /* null for a single bit */
    choice least;                         /* with its net cost */
    choice *choices;
    size_t count;
} tree_node;

typedef struct {
    node_budget budget;
    uint32_t bits, level_length;
    tree_node *nodes; /* children first */
    size_t count;
    double price, reward;
} programme;

/* Builds the tree. The levels of a multilevel code are chained by extra nodes, which can never be
 * leaves. */
static const tree_node *grow(programme *p, const double *costs, uint32_t size) {
    tree_node node = {.size = size, .costs = {0, costs[0], costs[0], 0}};
    if (size > 1) {
        const uint32_t half = size > p->level_length ? p->level_length : size / 2;
        node.left = grow(p, costs, half);
        node.right = grow(p, costs + half, size - half);
        const double *left = node.left->costs;
        const double *right = node.right->costs;
        node.costs[POLARCONS_R1] = left[POLARCONS_R1] + right[POLARCONS_R1];
        node.costs[POLARCONS_REP] = right[POLARCONS_REP];
        node.costs[POLARCONS_SPC] = left[POLARCONS_SPC] + right[POLARCONS_R1];
    }
    p->nodes[p->count] = node;
    return &p->nodes[p->count++];
}

static choice taken_whole(const programme *p, const tree_node *node, polarcons_node_kind kind) {
    const bool allowed =
        node->size <= p->level_length && node_is_allowed(&p->budget, kind, node->size);
    return (choice){allowed ? node->costs[kind] : INFINITY, node_bits(kind, node->size), 1, NULL,
                    NULL};
}

static choice joined(const choice *left, const choice *right) {
    return (choice){left->cost + right->cost, left->bits + right->bits,
                    left->leaves + right->leaves, left, right};
}

static double net_cost(const programme *p, choice c) {
    return c.cost + p->price * c.leaves - p->reward * c.bits;
}

/* Finds every node's choice of least net cost, and returns the root's choice. */
static choice find_least(programme *p, double price, double reward) {
    p->price = price;
    p->reward = reward;
    for (tree_node *node = p->nodes; node < p->nodes + p->count; node++) {
        node->least = node->left != NULL ? joined(&node->left->least, &node->right->least)
                                         : (choice){.cost = INFINITY};
        for (polarcons_node_kind kind = POLARCONS_R0; kind <= POLARCONS_SPC; kind++) {
            choice whole = taken_whole(p, node, kind);
            whole.cost = net_cost(p, whole);
            node->least = whole.cost < node->least.cost ? whole : node->least;
        }
    }
    return p->nodes[p->count - 1].least;
}

/* Finds the reward at which the root's best choice has the wanted number of bits, and returns the
 * number of leaves of that choice. If the number of bits jumps past the wanted one, the leaves are
 * interpolated. */
static double leaves_at(programme *p, double price) {
    double ends[2] = {-PRICE_RANGE, PRICE_RANGE};
    choice sides[2] = {find_least(p, price, exp(ends[0])), find_least(p, price, exp(ends[1]))};
    for (uint32_t i = 0; i < HALVINGS; i++) {
        const double middle = (ends[0] + ends[1]) / 2;
        const choice least = find_least(p, price, exp(middle));
        ends[least.bits >= p->bits] = middle;
        sides[least.bits >= p->bits] = least;
    }
    const double share =
        ((double)p->bits - sides[0].bits) / fmax(1, (double)sides[1].bits - sides[0].bits);
    return sides[0].leaves + share * ((double)sides[1].leaves - sides[0].leaves);
}

/* Every price and reward give a lower bound. This finds the pair with the highest bound. */
static void find_prices(programme *p) {
    double ends[2] = {-PRICE_RANGE, PRICE_RANGE - log(p->nodes[p->count - 1].size)};
    for (uint32_t i = 0; i < HALVINGS; i++) {
        const double middle = (ends[0] + ends[1]) / 2;
        ends[leaves_at(p, exp(middle)) <= p->budget.most] = middle;
    }
}

/* The ranges of bits and of leaves among a node's choices, each as {fewest, most}. */
typedef struct {
    uint32_t bits[2], leaves[2];
} extent;

static extent extent_of(const tree_node *node) {
    extent e = {{UINT32_MAX / 2, 0}, {UINT32_MAX / 2, 0}};
    for (const choice *c = node->choices; c < node->choices + node->count; c++) {
        e = (extent){{MIN(e.bits[0], c->bits), MAX(e.bits[1], c->bits)},
                     {MIN(e.leaves[0], c->leaves), MAX(e.leaves[1], c->leaves)}};
    }
    return e;
}

/* Combines the children's choices into a table indexed by bits and leaves, counted from the minima
 * `bits` and `leaves`. An entry with no leaves is empty. */
static void join_children(const tree_node *node, uint32_t bits, uint32_t leaves, size_t width,
                          choice *table) {
    const choice *end = node->right->choices + node->right->count;
    for (const choice *l = node->left->choices; l < node->left->choices + node->left->count; l++) {
        for (const choice *r = node->right->choices; r < end; r++) {
            const choice both = joined(l, r);
            choice *place = &table[(both.bits - bits) * width + both.leaves - leaves];
            if (place->leaves == 0 || both.cost < place->cost) {
                *place = both;
            }
        }
    }
}

/* Drops the choices that exceed the gap or the budget. A choice is also dropped if the previous
 * choice has the same bits, no more leaves and no higher cost. */
static void keep_useful(const programme *p, double gap, size_t count, tree_node *node) {
    node->count = 0;
    for (size_t i = 0; i < count; i++) {
        const choice c = node->choices[i];
        bool useful = c.leaves > 0 && c.leaves <= p->budget.most && c.bits <= p->bits &&
                      c.cost < INFINITY && net_cost(p, c) <= node->least.cost + gap;
        if (useful && node->count > 0) {
            const choice *last = &node->choices[node->count - 1];
            useful = last->bits != c.bits || last->leaves > c.leaves || c.cost < last->cost;
        }
        node->choices[node->count] = c;
        node->count += useful;
    }
}

static polarcons_status list_choices(const programme *p, double gap, arena *memory) {
    for (tree_node *node = p->nodes; node < p->nodes + p->count; node++) {
        const bool splits = node->left != NULL && node->left->count > 0 && node->right->count > 0;
        const extent l = splits ? extent_of(node->left) : (extent){0};
        const extent r = splits ? extent_of(node->right) : (extent){0};
        const size_t width = l.leaves[1] - l.leaves[0] + r.leaves[1] - r.leaves[0] + 1;
        const size_t places = (l.bits[1] - l.bits[0] + r.bits[1] - r.bits[0] + 1) * width;
        node->choices = arena_alloc(memory, places + NODE_KINDS, sizeof *node->choices);
        if (node->choices == NULL) {
            return POLARCONS_NO_MEMORY;
        }
        if (splits) {
            join_children(node, l.bits[0] + r.bits[0], l.leaves[0] + r.leaves[0], width,
                          node->choices);
        }
        for (polarcons_node_kind kind = POLARCONS_R0; kind <= POLARCONS_SPC; kind++) {
            node->choices[places + kind] = taken_whole(p, node, kind);
        }
        keep_useful(p, gap, places + NODE_KINDS, node);
    }
    return POLARCONS_OK;
}

/* The root's cheapest choice with the wanted number of bits. Ties go to the fewest leaves. */
static choice best_choice(const programme *p) {
    const tree_node *root = &p->nodes[p->count - 1];
    choice best = {.cost = INFINITY};
    for (const choice *c = root->choices; c < root->choices + root->count; c++) {
        if (c->bits == p->bits &&
            (c->cost < best.cost || (c->cost == best.cost && c->leaves < best.leaves))) {
            best = *c;
        }
    }
    return best;
}

static void write_mask(const tree_node *node, const choice *c, uint8_t *mask) {
    if (c->left != NULL) {
        write_mask(node->left, c->left, mask);
        write_mask(node->right, c->right, mask + node->left->size);
    } else {
        memset(mask, 0, node->size);
        memset(mask + node->size - c->bits, 1, c->bits);
    }
}

static programme programme_create(const polarcons_code *frame, const double *costs, uint32_t bits,
                                  node_budget budget, arena *memory) {
    programme p = {
        .budget = budget, .bits = bits, .level_length = coding_block_length(&frame->coding)};
    p.nodes = arena_alloc(memory, frame->coding.n, 2 * sizeof *p.nodes);
    if (p.nodes != NULL && costs != NULL) {
        grow(&p, costs, frame->coding.n);
    }
    return p;
}

polarcons_status few_nodes_least(const polarcons_code *frame, uint32_t bits,
                                 const node_budget *budget, uint32_t *least) {
    arena memory = {0};
    double *costs = arena_alloc(&memory, frame->coding.n, sizeof *costs);
    for (uint32_t i = 0; costs != NULL && i < frame->coding.n; i++) {
        costs[i] = frame->coding.barred[i] ? INFINITY : 0;
    }
    programme p = programme_create(frame, costs, bits, *budget, &memory);
    p.budget.most = frame->coding.n;
    const polarcons_status status =
        memory.failed ? POLARCONS_NO_MEMORY : list_choices(&p, INFINITY, &memory);
    *least = status == POLARCONS_OK ? best_choice(&p).leaves : 0;
    return arena_finish(&memory,
                        status == POLARCONS_OK && *least == 0 ? POLARCONS_BAD_DIMENSION : status);
}

static polarcons_status choose_within(const programme *p, double gap, uint8_t *mask, bool *found,
                                      arena *memory) {
    TRY(list_choices(p, gap, memory));
    const tree_node *root = &p->nodes[p->count - 1];
    const choice best = best_choice(p);
    const double unused = p->price * (p->budget.most - best.leaves);
    *found = best.cost < INFINITY && net_cost(p, best) + unused <= root->least.cost + gap;
    if (*found) {
        write_mask(root, &best, mask);
    }
    return POLARCONS_OK;
}

polarcons_status few_nodes_choose(const polarcons_code *frame, const double *costs, uint32_t bits,
                                  const node_budget *budget, uint8_t *mask) {
    uint32_t least = 0;
    TRY(few_nodes_least(frame, bits, budget, &least));
    arena memory = {0};
    programme p = programme_create(frame, costs, bits, *budget, &memory);
    if (memory.failed) {
        return arena_finish(&memory, POLARCONS_NO_MEMORY);
    }
    p.budget.most = MAX(least, MIN(budget->most, frame->coding.n));
    find_prices(&p);
    polarcons_status status = POLARCONS_OK;
    bool found = false;
    for (int doublings = 0; status == POLARCONS_OK && !found; doublings++) {
        arena lists = {0};
        const double gap = ldexp(FIRST_GAP * (p.price + p.reward), doublings);
        status = arena_finish(&lists, choose_within(&p, gap, mask, &found, &lists));
    }
    return arena_finish(&memory, status);
}
