/* Iterative deepening: each pass counts the words of one weight, and finds the next weight that can
 * occur. Every pass repeats the walk of the earlier passes. So if the work hardly grows from pass
 * to pass, a wide pass counts several weights at once. */
#include "spectrum/pass.h"

enum {
    /* While no word is known, 1 / PROBE_SHARE of the work is reserved for probe_for_words. */
    PROBE_SHARE = 4,
    /* A pass usually takes this multiple of the previous pass's work. If it takes less, the next
     * pass is made wider. With only_listed, a pass starts only if this multiple is left. */
    USUAL_GROWTH = 2,
    /* A wide pass is abandoned at this multiple of the previous pass's work. A higher value wastes
     * work where the words suddenly multiply. A lower value abandons passes that were about to
     * end. */
    WIDE_GROWTH = 4,
};

typedef struct {
    const spectrum_order *order;
    light_words *found;
    search_pass pass;
    word_list list;
} light_search;

static bool any_word(const light_search *search) {
    return search->pass.lightest != UINT32_MAX;
}

/* Without max_weight, nothing heavier than a known word is wanted. */
static void lower_top(light_search *search) {
    if (search->order->max_weight == 0) {
        search->found->top = MIN(search->found->top, search->pass.lightest);
    }
}

static uint64_t work_left(const light_search *search) {
    const spectrum_order *order = search->order;
    const bool probe_needed = !order->only_listed && !any_word(search);
    const uint64_t limit = order->max_work - (probe_needed ? order->max_work / PROBE_SHARE : 0);
    return limit - MIN(limit, search->pass.work);
}

/* Counts `span` weights from exact_below on. `exact` is false if the pass was given up: for want of
 * work, because a count overflowed, or because words that `must_fit` the list did not. */
static polarcons_status count_span(light_search *search, uint32_t span, uint64_t most_work,
                                   bool must_fit, bool *exact) {
    search_pass *pass = &search->pass;
    const uint32_t floor = search->found->exact_below;
    const uint64_t work_before = pass->work;
    pass_start(pass, (walk_goal){.floor = floor, .budget = floor + span - 1, .span = span});
    *exact = true;
    while (*exact && !pass->finished) {
        const uint64_t allowed = most_work - MIN(most_work, pass->work - work_before);
        TRY(pass_continue(pass, MIN(allowed, work_left(search))));
        lower_top(search);
        *exact = pass->finished || (pass->work - work_before < most_work && work_left(search) > 0);
        *exact = *exact && (pass->list != NULL || !must_fit);
        for (uint32_t k = 0; k < span; k++) {
            *exact = *exact && pass->counts[k] < UINT64_MAX;
        }
    }
    return POLARCONS_OK;
}

static void keep_words(light_search *search) {
    light_words *found = search->found;
    const size_t added = atomic_load(&search->list.added);
    word_list_sort(&search->list, found->word_count);
    while (found->word_count < added && found->weights[found->word_count] <= found->top) {
        found->word_count++;
    }
    found->listed_below = found->exact_below;
}

static polarcons_status count_upwards(light_search *search) {
    light_words *found = search->found;
    search_pass *pass = &search->pass;
    const bool only_listed = search->order->only_listed;
    uint64_t last_work = 0;
    uint32_t span = 1;
    while (found->exact_below <= found->top && work_left(search) > 0 &&
           (!only_listed || work_left(search) / USUAL_GROWTH >= last_work)) {
        const uint32_t floor = found->exact_below;
        const bool listing = found->listed_below == floor;
        const bool room_to_fail = work_left(search) / WIDE_GROWTH / 2 >= last_work;
        span = room_to_fail ? MIN(span, found->top + 1 - floor) : 1;
        pass->list = listing ? &search->list : NULL;
        atomic_store(&search->list.added, found->word_count);
        const uint64_t work_before = pass->work;
        bool exact = false;
        TRY(count_span(search, span, span > 1 ? WIDE_GROWTH * last_work : UINT64_MAX,
                       listing && (span > 1 || only_listed), &exact));
        if (!exact && span == 1) {
            break;
        }
        span = 1;
        if (exact) {
            found->exact_below = pass->heavier;
            if (pass->list != NULL) {
                keep_words(search);
            }
            const uint64_t work = pass->work - work_before;
            span =
                work < USUAL_GROWTH * last_work ? MIN(2 * (pass->heavier - floor), MOST_SPAN) : 1;
            last_work = work;
        }
    }
    return POLARCONS_OK;
}

static polarcons_status search_tree(const code_tree *tree, light_search *search, arena *scratch) {
    const spectrum_order *order = search->order;
    light_words *found = search->found;
    TRY(pass_create(tree, order, found->counts, &search->pass, scratch));
    found->exact_below = found->listed_below = tree->distance_bound;
    TRY(count_upwards(search));
    found->complete = found->exact_below > found->top;
    if (!found->complete && !any_word(search) && !order->only_listed) {
        TRY(probe_for_words(&search->pass, found->exact_below, found->top));
        lower_top(search);
    }
    if (!any_word(search) && order->max_weight == 0) {
        found->top = MIN(found->top, found->exact_below);
    }
    found->exact_below = MIN(found->exact_below, found->top + 1);
    found->listed_below = MIN(found->listed_below, found->exact_below);
    found->work = search->pass.work;
    return POLARCONS_OK;
}

static polarcons_status search_code(const linear_code *code, const spectrum_order *order,
                                    light_words *found, arena *memory, arena *scratch) {
    code_tree tree;
    TRY(tree_build(code, &tree, scratch));
    const uint32_t k = tree.free_before[tree.n], total = tree.total_weight;
    light_search search = {.order = order, .found = found};
    search.list.stride = (tree.n + 31) / 32;
    search.list.capacity = k < 32 ? MIN(order->most_words, 1U << k) : order->most_words;
    *found = (light_words){.top = order->max_weight == 0 ? total : MIN(order->max_weight, total)};
    found->counts = arena_alloc(memory, found->top + 1, sizeof *found->counts);
    found->words = arena_alloc(memory, search.list.capacity, search.list.stride * sizeof(uint32_t));
    found->weights = arena_alloc(memory, search.list.capacity, sizeof *found->weights);
    search.list.words = found->words;
    search.list.weights = found->weights;
    return memory->failed ? POLARCONS_NO_MEMORY : search_tree(&tree, &search, scratch);
}

polarcons_status spectrum_search(const linear_code *code, const spectrum_order *order,
                                 light_words *found, arena *memory) {
    arena scratch = {0};
    return arena_finish(&scratch, search_code(code, order, found, memory, &scratch));
}
