/* A dynamic programme over the tree: for each count of bits and of leaves, a node keeps its
 * cheapest choice. All of those would be far too many, so prices prune them.
 *
 * Charge each leaf a price and pay each bit a reward. A node's least net cost then follows from its
 * children's at once, and the root's gives a lower bound on any mask within the budget. A mask lies
 * above that bound by no less than any of its choices lies above its node's least. So the choices
 * within some gap of the least hold all masks within that gap of the bound. */
#include "construct/classical/classical.h"

#include <math.h>
#include <string.h>

/* Prices lie within this range in ln, and are found by so many halvings of it. */
static const double PRICE_RANGE = 220;
enum { HALVINGS = 26 };
static const double FIRST_GAP = 0.01; /* of the two prices */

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

/* Levels hang one after another from nodes that are never whole. */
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

/* Gives the root's. */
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

/* Sets the reward at which the least has the right bits, and gives its leaves. Where the bits jump,
 * those are the two sides' in proportion. */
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

/* Any prices give a bound, and these the highest. */
static void find_prices(programme *p) {
    double ends[2] = {-PRICE_RANGE, PRICE_RANGE - log(p->nodes[p->count - 1].size)};
    for (uint32_t i = 0; i < HALVINGS; i++) {
        const double middle = (ends[0] + ends[1]) / 2;
        ends[leaves_at(p, exp(middle)) <= p->budget.most] = middle;
    }
}

/* The fewest and the most that a node's choices have. */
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

/* Into table[bits][leaves], from the fewest of each; a place without leaves is empty. */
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

/* A choice is of no use beside one with its bits, fewer leaves and no more cost. */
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

/* The root's cheapest with the right bits, or of equals that with the fewest leaves. */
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
