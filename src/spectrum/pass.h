/* A pass is one walk of the whole tree under one budget, shared among a fixed number of walkers.
 * The walkers run in rounds of equal work, and hand work over only between rounds. Results
 * therefore do not depend on threads or timing. */
#ifndef POLARCONS_SPECTRUM_PASS_H
#define POLARCONS_SPECTRUM_PASS_H

#include "spectrum/walker.h"

/* More walkers can occupy more threads, and cost more memory and copying. */
enum { WALKERS = 64 };

typedef struct {
    const spectrum_order *order;
    walker *walkers; /* [WALKERS] */
    word_list *list; /* null if words are only counted; set to null once they no longer fit */
    uint64_t work;   /* of all passes so far */
    walk_goal goal;
    uint64_t counts[MOST_SPAN]; /* as in a walker; the word of zeros is among them */
    /* Once the pass has finished, no word has a weight strictly between the budget and this. */
    uint32_t heavier;
    bool finished;
    uint64_t *seen;    /* by weight, the most nonzero messages that any pass has counted */
    uint32_t lightest; /* the least weight among them, or UINT32_MAX */
} search_pass;

polarcons_status pass_create(const code_tree *tree, const spectrum_order *order, uint64_t *seen,
                             search_pass *pass, arena *memory);
void pass_start(search_pass *pass, walk_goal goal);

/* One round, of little more than `most_work`. */
polarcons_status pass_continue(search_pass *pass, uint64_t most_work);

/* Spends the work that is left on words from `floor` to `top`, and notes them in pass->seen. */
polarcons_status probe_for_words(search_pass *pass, uint32_t floor, uint32_t top);

#endif
