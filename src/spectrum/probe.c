/* An upper bound on the distance, for when the exact search ends before it has met a word. */
#include "spectrum/pass.h"

/* Walks until a round finds a word, and then again below its weight. */
static polarcons_status probe_downwards(search_pass *pass, walk_goal goal, uint64_t most_work) {
    const uint64_t limit = pass->work + most_work;
    bool improved = true;
    while (improved && pass->lightest > goal.floor && pass->work < limit) {
        const uint32_t to_beat = pass->lightest;
        goal.budget = MIN(goal.budget, to_beat - 1);
        pass_start(pass, goal);
        while (!pass->finished && pass->lightest == to_beat && pass->work < limit) {
            TRY(pass_continue(pass, limit - pass->work));
        }
        improved = pass->lightest < to_beat;
    }
    return POLARCONS_OK;
}

/* An ordinary walk with a generous budget soon finds some word, but it prunes little and only
 * varies the last bits. A walk with `pays_once` reaches earlier bits, especially under a low
 * budget. */
polarcons_status probe_for_words(search_pass *pass, uint32_t floor, uint32_t top) {
    const struct {
        uint32_t budget;
        bool pays_once;
        uint32_t share; /* the attempt gets 1 / share of the work left */
    } attempts[] = {
        {top, false, 8}, {MIN(2 * floor, top), true, 2}, {top, true, 1}, {top, false, 1}};
    const uint64_t max_work = pass->order->max_work;
    pass->list = NULL;
    for (uint32_t i = 0; i < COUNT_OF(attempts) && pass->work < max_work; i++) {
        const walk_goal goal = {floor, attempts[i].budget, 1, attempts[i].pays_once};
        TRY(probe_downwards(pass, goal, (max_work - pass->work) / attempts[i].share));
    }
    return POLARCONS_OK;
}
