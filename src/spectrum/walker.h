/* A depth-first walk through the messages, which can be paused, and shared with another walker.
 * With the weights as LLRs, min-sum's path metric is the least weight of any word with the path's
 * prefix. That is the path's cost, and a path ends when its cost passes the budget. */
#ifndef POLARCONS_SPECTRUM_WALKER_H
#define POLARCONS_SPECTRUM_WALKER_H

#include "spectrum/tree.h"
#include "spectrum/word_list.h"

/* The words that a node may take, which form an affine space. Each is the node's hard decisions
 * with some flips, held as a mask over the node's movable bits. Choice i adds to `base` the
 * directions that the ones of i name. */
typedef struct {
    uint64_t next, end; /* the choices still to try */
    uint64_t base;
    uint64_t applied; /* the flips now in the node's word */
    uint64_t costly;  /* the movable bits whose LLR is not 0 */
    float cost;       /* of the path, before any flip */
    uint16_t first;
    uint8_t layer;
    uint8_t costless; /* the number of leading directions that flip no costly bit */
} node_choices;

/* The most weights that one walk counts. A larger span saves walks where weights lie close
 * together, but costs memory. */
enum { MOST_SPAN = 256 };

/* The walk looks for words with weights from `floor` to `budget`. If it meets a word that is `span`
 * or more below the budget, the budget drops to that word's weight and the counts restart. */
typedef struct {
    uint32_t floor, budget, span;
    bool pays_once; /* only a path of cost 0 may make a costly flip: quick, but it misses words */
} walk_goal;

typedef struct walker walker;

/* If set, a visitor receives the words instead of the counts. One call stands for words of equal
 * weight: the root's word plus any sum of the last node's costless directions. */
typedef void word_visitor(walker *walk, const node_choices *last);

struct walker {
    _Alignas(64) const code_tree *tree;
    word_list *list; /* null if words are only counted */
    word_visitor *visit;
    void *context;
    walk_goal goal;
    float least_refused;        /* no word that was passed over as too heavy weighs less */
    uint64_t counts[MOST_SPAN]; /* by how far a word's weight is below the budget */
    uint64_t work;

    /* The path. Every node has its own place in each array, so a step back restores nothing. */
    uint32_t depth;
    node_choices *stack;  /* the nodes with choices left; the start of the block that holds all */
    uint64_t *directions; /* [n] a node's are at its `first` */
    uint64_t *words;      /* see walker_word */
    uint64_t *u;          /* [limbs] kept only if the code has rows */
    float *llr;           /* see walker_llr */
    uint16_t *movable;    /* [n] a node's are at its `first` */
};

/* The bytes that a walker's path needs, a multiple of 64. */
size_t walker_bytes(const code_tree *tree);
void walker_init(walker *walk, const code_tree *tree, void *block);

/* Goes from the root to the first node with choices. Set the goal first. */
void walker_start(walker *walk);

/* Walks until `work` reaches the limit, or `depth` is 0 and the walk is over. */
void walker_run(walker *walk, uint64_t work_limit);

/* Hands half of the earliest choices to an idle walker. `from` must have two choices left. */
void walker_share(walker *from, walker *to);

static inline bool walker_can_share(const walker *walk) {
    return walk->depth > 1 || (walk->depth == 1 && walk->stack->end - walk->stack->next > 1);
}

/* The highest cost that flips may bring a path of this cost to. */
static inline float walker_ceiling(const walker *walk, float cost) {
    const float budget = (float)walk->goal.budget;
    return walk->goal.pays_once && cost > 0 ? MIN(cost, budget) : budget;
}

static inline float *walker_llr(const walker *walk, uint32_t layer, uint32_t first) {
    return walk->llr + layer * (walk->tree->n + LLR_PADDING) + first;
}

static inline uint64_t *walker_word(const walker *walk, uint32_t layer, uint32_t first) {
    return walk->words + walk->tree->word_start[layer] + (first >> MIN(layer, 6));
}

/* Pushes the node's choices, if it has any. False if it must be split, which a leaf never is. */
bool node_solve(walker *walk, uint32_t layer, uint32_t first, float cost);

#endif
