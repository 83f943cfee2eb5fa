#include "construct/light/columns.h"

#include "support/digits.h"
#include "support/hash.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* To earn its place, a source must lower the BLER by the fraction SOURCE_SHARE. A new parity bit
 * costs as much as ROW_IN_SOURCES sources. */
static const double SOURCE_SHARE = 2e-4;
enum { ROW_IN_SOURCES = 2 };
/* A block is the set of parity bits whose rows are varied together. A wide block can find the rare
 * column that removes all of the lightest words. Blocks then shrink by BLOCK_STEP bits until the
 * work limit suffices to count every light weight. */
enum { WIDEST_BLOCK = 12, BLOCK_STEP = 3 };
/* A randomized choice of parity bits multiplies each bit's rank by up to exp(RANK_SPREAD). */
static const double RANK_SPREAD = 2;

/* A weak bit is guarded in one of the next GUARD_ROWS rows. The light words that this adds may cost
 * up to the price of GUARD_IN_SOURCES sources. */
enum { GUARD_ROWS = 3, GUARD_IN_SOURCES = 10 };

static int by_value(const void *a, const void *b) {
    const uint64_t x = *(const uint64_t *)a;
    const uint64_t y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* With the weights as LLRs, min-sum gives the least weight of a word that begins at each bit. */
static void weigh_leaders(const scales *s, uint64_t *weights) {
    const uint32_t n = s->code->coding.n;
    for (uint32_t j = 0; j < n; j++) {
        weights[j] = s->code->coding.shortened[j] ? UINT32_MAX : s->times_sent[j];
    }
    for (uint32_t half = n / 2; half > 0; half /= 2) {
        for (uint32_t j = half; j < n; j = (j + 1) | half) {
            const uint64_t a = weights[j - half], b = weights[j];
            weights[j - half] = MIN(a, b);
            weights[j] = a + b;
        }
    }
}

column_rules column_rules_create(const scales *s, const uint32_t *prior, double bler,
                                 uint64_t column_work, arena *memory) {
    const uint32_t n = s->code->coding.n;
    column_rules rules = {prior, arena_alloc(memory, n, sizeof *rules.light_bits), 0,
                          SOURCE_SHARE * bler, column_work};
    uint64_t *keys = arena_alloc(memory, n, sizeof *keys);
    if (memory->failed) {
        return rules;
    }
    weigh_leaders(s, keys);
    for (uint32_t i = 0; i < n; i++) {
        if (keys[i] <= s->prices.max_weight) {
            keys[rules.light_count++] = keys[i] << 32 | (n - 1 - i);
        }
    }
    qsort(keys, rules.light_count, sizeof *keys, by_value);
    for (uint32_t k = 0; k < rules.light_count; k++) {
        rules.light_bits[k] = n - 1 - (uint32_t)keys[k];
    }
    return rules;
}

double columns_price(const column_rules *rules, const draft *d) {
    return rules->source_price * (draft_source_count(d) + ROW_IN_SOURCES * d->row_count);
}

/* Lists the "seats" after the source, most reliable first. A seat is a frozen bit that is a parity
 * bit, or is reliable enough to become one. */
static uint32_t list_seats(const column_job *job, uint32_t source, uint32_t *seats) {
    const draft *d = job->draft;
    const uint8_t *mask = draft_mask(d);
    uint32_t first = 0;
    while (!mask[first]) {
        first++;
    }
    uint32_t count = 0;
    uint32_t room = MOST_PARITY_BITS - d->row_count;
    for (uint32_t rank = 0; rank < d->n; rank++) {
        const uint32_t bit = job->rules->prior[rank];
        if (mask[bit] || bit < first || job->scales->code->coding.barred[bit]) {
            continue;
        }
        const bool seated = draft_sources_of_bit(d, bit) != NULL;
        if (bit > source && (seated || room > 0)) {
            seats[count++] = bit;
        }
        room -= !seated && room > 0;
    }
    return count;
}

/* Takes the `width` seats with the least keys. */
static void fill_block(const uint32_t *seats, double *keys, uint32_t count, uint32_t width,
                       column_order *order) {
    for (order->bit_count = 0; order->bit_count < MIN(width, count); order->bit_count++) {
        uint32_t best = 0;
        for (uint32_t k = 1; k < count; k++) {
            best = keys[k] < keys[best] ? k : best;
        }
        keys[best] = INFINITY;
        order->bits[order->bit_count] = seats[best];
    }
}

static void choose_block(column_job *job, uint32_t width, column_order *order) {
    uint32_t seats[MOST_PARITY_BITS];
    double keys[MOST_PARITY_BITS];
    const uint32_t count = list_seats(job, order->source, seats);
    for (uint32_t k = 0; k < count; k++) {
        keys[k] =
            (k + 1) * (job->stream != 0 ? exp(RANK_SPREAD * hash_uniform(job->stream, k)) : 1);
    }
    job->stream = job->stream != 0 ? hash_mix(job->stream, count) : 0;
    fill_block(seats, keys, count, width, order);
}

static bool is_source(const draft *d, uint32_t bit, uint32_t source) {
    const uint32_t *sources = draft_sources_of_bit(d, bit);
    return sources != NULL && packed_has(sources, source);
}

/* The price of toggling the source in a row. Removing a source earns nothing unless all light
 * weights have been counted. */
static double toggle_price(const column_job *job, uint32_t bit, uint32_t source, bool all_seen) {
    if (is_source(job->draft, bit, source)) {
        return all_seen ? -job->rules->source_price : 0;
    }
    const bool is_new = draft_sources_of_bit(job->draft, bit) == NULL;
    return job->rules->source_price * (is_new ? 1 + ROW_IN_SOURCES : 1);
}

static void toggle_cell(const column_job *job, const column_order *order, uint32_t cell) {
    for (uint32_t k = 0; k < order->bit_count; k++) {
        if (cell >> k & 1U) {
            draft_toggle(job->draft, order->bits[k], order->source);
        }
    }
}

typedef struct {
    double cost; /* of the words in which the source is 1 */
    bool all_seen;
} column_result;

static polarcons_status take_best_in(const column_job *job, const column_order *order,
                                     column_result *result, arena *memory) {
    cell_sums sums;
    TRY(scales_weigh_column(job->scales, job->draft, order, &sums, memory));
    double *prices = arena_alloc(memory, (size_t)1 << order->bit_count, sizeof *prices);
    if (prices == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    result->all_seen = sums.exact_below > job->scales->prices.max_weight;
    uint32_t best = 0;
    for (uint32_t k = 0; k < order->bit_count; k++) {
        const double price = toggle_price(job, order->bits[k], order->source, result->all_seen);
        for (uint32_t cell = 1U << k; cell < 2U << k; cell++) {
            prices[cell] = prices[cell - (1U << k)] + price;
            best = sums.costs[cell] + prices[cell] < sums.costs[best] + prices[best] ? cell : best;
        }
    }
    toggle_cell(job, order, best);
    result->cost = sums.costs[best];
    return POLARCONS_OK;
}

static polarcons_status take_best(const column_job *job, const column_order *order,
                                  column_result *result) {
    arena memory = {0};
    return arena_finish(&memory, take_best_in(job, order, result, &memory));
}

static bool is_in_a_row(const draft *d, uint32_t source) {
    bool found = false;
    for (uint32_t r = 0; r < d->row_count; r++) {
        found |= packed_has(draft_sources(d, r), source);
    }
    return found;
}

static polarcons_status choose_column(column_job *job, uint32_t source, uint32_t earliest,
                                      column_result *result) {
    column_order order = {
        .source = source, .earliest = earliest, .max_work = job->rules->column_work};
    *result = (column_result){0};
    TRY(take_best(job, &order, result));
    result->all_seen &=
        result->cost < 2 * job->rules->source_price && !is_in_a_row(job->draft, source);
    for (uint32_t width = WIDEST_BLOCK; !result->all_seen && width > 0; width -= BLOCK_STEP) {
        const uint32_t last_count = order.bit_count;
        choose_block(job, width, &order);
        if (order.bit_count != last_count) {
            TRY(take_best(job, &order, result));
        }
    }
    return POLARCONS_OK;
}

polarcons_status columns_choose_afresh(column_job *job, double give_up, bool *hopeless) {
    job->draft->row_count = 0;
    uint32_t earliest = job->draft->n;
    *hopeless = false;
    for (uint32_t k = 0; k < job->rules->light_count && !*hopeless; k++) {
        const uint32_t source = job->rules->light_bits[k];
        if (job->scales->is_message[source]) {
            column_result result;
            earliest = MIN(earliest, source);
            TRY(choose_column(job, source, earliest, &result));
            *hopeless = result.cost > give_up;
        }
    }
    return POLARCONS_OK;
}

polarcons_status columns_improve_one(column_job *job, uint32_t source) {
    column_result result;
    return job->scales->is_message[source] ? choose_column(job, source, 0, &result) : POLARCONS_OK;
}

polarcons_status columns_improve_all(column_job *job) {
    for (uint32_t k = 0; k < job->rules->light_count; k++) {
        TRY(columns_improve_one(job, job->rules->light_bits[k]));
    }
    return POLARCONS_OK;
}

/* A penalty, in units of a source's price, for guarding the source in this row. An early row is
 * preferred, and so is a parity bit with fewer ones in its index than the source. The lightest
 * words that begin at the source are 0 at such a bit, so its row removes them all. Another source
 * nearby in the same row could cancel that effect. */
static double guard_fault(const draft *d, uint32_t bit, uint32_t source, uint32_t place) {
    const bool is_lighter = count_ones(bit) < count_ones(source);
    const uint32_t *sources = draft_sources_of_bit(d, bit);
    const bool is_shared =
        sources != NULL && packed_next(sources, packed_words(d->n), source / 16 * 16) < bit;
    return 0.6 * place + !is_lighter + is_shared;
}

static polarcons_status guard_in(const column_job *job, uint32_t source, arena *memory) {
    uint32_t seats[MOST_PARITY_BITS];
    double keys[MOST_PARITY_BITS];
    column_order order = {.source = source, .max_work = job->rules->column_work};
    const uint32_t count = list_seats(job, source, seats);
    for (uint32_t k = 0; k < count; k++) {
        keys[k] = seats[k];
    }
    fill_block(seats, keys, count, GUARD_ROWS, &order);
    for (uint32_t k = 0; k < order.bit_count; k++) {
        if (is_source(job->draft, order.bits[k], source)) {
            return POLARCONS_OK;
        }
    }
    cell_sums sums;
    TRY(scales_weigh_column(job->scales, job->draft, &order, &sums, memory));
    const double price = job->rules->source_price;
    uint32_t best = 0;
    double least = sums.costs[0] + GUARD_IN_SOURCES * price;
    for (uint32_t k = 0; k < order.bit_count; k++) {
        const double cost =
            sums.costs[1U << k] + price * guard_fault(job->draft, order.bits[k], source, k);
        best = cost < least ? 1U << k : best;
        least = fmin(least, cost);
    }
    toggle_cell(job, &order, sums.exact_below > job->scales->prices.max_weight ? best : 0);
    return POLARCONS_OK;
}

polarcons_status columns_guard(column_job *job, uint32_t weakest) {
    for (uint32_t rank = job->draft->n; rank-- > 0 && weakest > 0;) {
        const uint32_t source = job->rules->prior[rank];
        if (job->scales->is_message[source]) {
            arena memory = {0};
            TRY(arena_finish(&memory, guard_in(job, source, &memory)));
            weakest--;
        }
    }
    return POLARCONS_OK;
}
