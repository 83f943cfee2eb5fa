#include "spectrum/pass.h"

#include "spectrum/bits.h"
#include "support/parallel.h"

#include <string.h>

/* In one round a walker does ROUND_WORK, plus ROUND_WORK_PER_BYTE for each byte of its path. Longer
 * rounds spend less on starting threads and copying paths. Shorter rounds leave fewer walkers
 * idle. */
enum { ROUND_WORK = 200000, ROUND_WORK_PER_BYTE = 2 };

typedef struct {
    const search_pass *pass;
    walker *busy[WALKERS];
    uint64_t work_each;
} pass_round;

polarcons_status pass_create(const code_tree *tree, const spectrum_order *order, uint64_t *seen,
                             search_pass *pass, arena *memory) {
    *pass = (search_pass){.order = order, .lightest = UINT32_MAX};
    pass->seen = seen;
    pass->walkers = arena_alloc(memory, WALKERS, sizeof *pass->walkers);
    char *blocks = arena_alloc(memory, WALKERS, walker_bytes(tree));
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (uint32_t i = 0; i < WALKERS; i++) {
        walker_init(&pass->walkers[i], tree, blocks + i * walker_bytes(tree));
    }
    return POLARCONS_OK;
}

/* The word of zeros is taken off, unless the count has overflowed. */
static void note_seen(search_pass *pass) {
    for (uint32_t k = 0; k < pass->goal.span; k++) {
        const uint32_t weight = pass->goal.budget - k;
        uint64_t count = pass->counts[k];
        count -= weight == 0 && count > 0 && count < UINT64_MAX;
        pass->seen[weight] = MAX(pass->seen[weight], count);
        pass->lightest = count > 0 ? MIN(pass->lightest, weight) : pass->lightest;
    }
}

/* Moves the walkers' findings to the pass. */
static void collect(search_pass *pass) {
    pass->finished = true;
    for (uint32_t i = 0; i < WALKERS; i++) {
        walker *walk = &pass->walkers[i];
        if (walk->goal.budget < pass->goal.budget) {
            pass->goal.budget = walk->goal.budget;
            memset(pass->counts, 0, sizeof pass->counts);
        }
        for (uint32_t k = 0; k < pass->goal.span; k++) {
            if (walk->goal.budget == pass->goal.budget) {
                pass->counts[k] = saturating_sum(pass->counts[k], walk->counts[k]);
            }
            walk->counts[k] = 0;
        }
        pass->heavier = MIN(pass->heavier, (uint32_t)walk->least_refused);
        pass->finished = pass->finished && walk->depth == 0;
        pass->work += walk->work;
        walk->work = 0;
    }
    note_seen(pass);
    if (pass->list != NULL && atomic_load(&pass->list->added) > pass->list->capacity) {
        pass->list = NULL;
    }
}

static void brief_walkers(const search_pass *pass) {
    for (uint32_t i = 0; i < WALKERS; i++) {
        pass->walkers[i].goal = pass->goal;
        pass->walkers[i].least_refused = (float)pass->heavier;
        pass->walkers[i].list = pass->list;
    }
}

void pass_start(search_pass *pass, walk_goal goal) {
    pass->goal = goal;
    memset(pass->counts, 0, sizeof pass->counts);
    pass->heavier = pass->walkers->tree->total_weight + 1;
    for (uint32_t i = 0; i < WALKERS; i++) {
        pass->walkers[i].depth = 0;
    }
    brief_walkers(pass);
    walker_start(pass->walkers);
    collect(pass);
}

/* Picks the walker with the earliest open choice, which is likely to have the most work below
 * it. */
static walker *best_sharer(walker *walkers) {
    walker *best = NULL;
    for (walker *walk = walkers; walk < walkers + WALKERS; walk++) {
        if (walker_can_share(walk) && (best == NULL || walk->stack->first < best->stack->first)) {
            best = walk;
        }
    }
    return best;
}

/* At most doubles the busy walkers, so that a short pass is not spent on copying. */
static void employ_idle(walker *walkers) {
    uint32_t wanted = 0;
    for (uint32_t i = 0; i < WALKERS; i++) {
        wanted += walkers[i].depth > 0;
    }
    for (uint32_t i = 0; i < WALKERS && wanted > 0; i++) {
        walker *from = walkers[i].depth == 0 ? best_sharer(walkers) : NULL;
        if (from != NULL) {
            walker_share(from, &walkers[i]);
            wanted--;
        }
    }
}

static void run_walker(void *context, uint32_t worker, uint32_t item) {
    const pass_round *round = context;
    (void)worker;
    walker_run(round->busy[item], round->work_each);
}

static bool poll_caller(void *context, uint32_t items_started) {
    const search_pass *pass = ((const pass_round *)context)->pass;
    const spectrum_order *order = pass->order;
    (void)items_started;
    return order->poll == NULL ||
           order->poll(order->context, (double)pass->work / (double)order->max_work);
}

polarcons_status pass_continue(search_pass *pass, uint64_t most_work) {
    brief_walkers(pass);
    pass_round round = {.pass = pass};
    uint32_t busy = 0;
    for (uint32_t i = 0; i < WALKERS; i++) {
        round.busy[busy] = &pass->walkers[i];
        busy += pass->walkers[i].depth > 0;
    }
    const uint64_t full = ROUND_WORK + ROUND_WORK_PER_BYTE * walker_bytes(pass->walkers->tree);
    round.work_each = MIN(full, most_work / MAX(busy, 1) + 1);
    const parallel_job job = {.work = run_walker,
                              .context = &round,
                              .items = busy,
                              .threads = MIN(pass->order->threads, POLARCONS_MAX_THREADS),
                              .proceed = poll_caller,
                              .proceed_context = &round};
    if (!parallel_run(&job)) {
        return POLARCONS_CANCELLED;
    }
    if (round.work_each == full) {
        employ_idle(pass->walkers);
    }
    collect(pass);
    return POLARCONS_OK;
}
