#include "construct/light/scales.h"

#include "code/coding.h"
#include "spectrum/of_code.h"

#include <math.h>
#include <string.h>

polarcons_status scales_create(const polarcons_code *code, word_prices prices, scales *s,
                               arena *memory) {
    const uint32_t n = code->coding.n;
    *s = (scales){.prices = prices};
    TRY(code_clone(code, &s->code));
    parity_clear(&s->code->coding);
    s->model = model_create(s->code, memory);
    s->times_sent = arena_alloc(memory, n, sizeof *s->times_sent);
    s->is_message = arena_alloc(memory, n, 1);
    const uint32_t rows = MAX(MOST_PARITY_BITS, s->model.parity.capacity) + code->shape.crc_bits;
    s->rows = rows_allocate(n, rows, memory);
    s->free = arena_alloc(memory, n, 1);
    s->shift = arena_alloc(memory, n, 1);
    s->packed = arena_alloc(memory, packed_words(n), sizeof *s->packed);
    s->columns = arena_alloc(memory, n, sizeof *s->columns);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    code_count_sendings(code, s->times_sent);
    scales_set_mask(s, code->coding.mask);
    return POLARCONS_OK;
}

void scales_release(scales *s) {
    polarcons_code_destroy(s->code);
    s->code = NULL;
}

void scales_set_mask(scales *s, const uint8_t *mask) {
    code_set_mask(s->code, mask);
    model_vary(&s->model, s->code, mask);
    memcpy(s->is_message, mask, s->code->coding.n);
    for (uint32_t r = 0; r < s->model.checks.count; r++) {
        s->is_message[s->model.checks.bits[r]] = 0;
    }
}

/* The subcode whose free bits are s->free. Parity rows and CRC checks sum only message bits, so the
 * two lists need only be merged in order. */
static linear_code restricted_code(scales *s, const draft *d) {
    const row_set *checks = &s->model.checks;
    packed_from_bytes(s->free, d->n, s->packed);
    s->rows.count = 0;
    for (uint32_t row = 0, check = checks->count; row < d->row_count || check > 0;) {
        const bool checked =
            check > 0 && (row == d->row_count || checks->bits[check - 1] < d->bits[row]);
        const uint32_t bit = checked ? checks->bits[--check] : d->bits[row];
        const uint32_t *given = checked ? row_sources(checks, check) : draft_sources(d, row++);
        if (!s->free[bit]) {
            uint32_t *sources = rows_draft(&s->rows);
            for (uint32_t k = 0; k < s->rows.words; k++) {
                sources[k] = given[k] & s->packed[k];
            }
            rows_keep_draft(&s->rows, bit);
        }
    }
    return (linear_code){d->n,         s->free,         s->rows.count,
                         s->rows.bits, s->rows.sources, s->times_sent};
}

polarcons_status scales_weigh(scales *s, const draft *d, uint64_t max_work, double max_cost,
                              double *cost, uint32_t *exact_below) {
    memcpy(s->free, s->is_message, d->n);
    const linear_code code = d->row_count > 0
                                 ? restricted_code(s, d)
                                 : linear_code_of(&s->model, s->times_sent, &s->rows, s->free);
    const cell_order order = {.costs = s->prices.costs,
                              .max_weight = s->prices.max_weight,
                              .max_work = max_work,
                              .max_cost = max_cost};
    cell_sums sums;
    arena memory = {0};
    const polarcons_status status = spectrum_by_cell(&code, &order, &sums, &memory);
    if (status == POLARCONS_OK) {
        s->work += sums.work;
        *cost = sums.exact_below > order.max_weight ? sums.costs[0] : INFINITY;
        if (exact_below != NULL) {
            *exact_below = sums.exact_below;
        }
    }
    return arena_finish(&memory, status);
}

/* Puts into s->shift the codeword of the message whose only 1 is at `source`. */
static void encode_source(const scales *s, const draft *d, uint32_t source) {
    const row_set *checks = &s->model.checks;
    memset(s->shift, 0, d->n);
    s->shift[source] = 1;
    for (uint32_t r = 0; r < d->row_count; r++) {
        s->shift[d->bits[r]] = packed_has(draft_sources(d, r), source);
    }
    for (uint32_t r = 0; r < checks->count; r++) {
        s->shift[checks->bits[r]] = packed_has(row_sources(checks, r), source);
    }
    polar_transform(s->shift, d->n);
}

polarcons_status scales_weigh_column(scales *s, const draft *d, const column_order *order,
                                     cell_sums *sums, arena *memory) {
    memcpy(s->free, s->is_message, d->n);
    memset(s->free, 0, order->earliest);
    s->free[order->source] = 0;
    memset(s->columns, 0, sizeof *s->columns * d->n);
    for (uint32_t k = 0; k < order->bit_count; k++) {
        const uint32_t bit = order->bits[k];
        const uint32_t *sources = draft_sources_of_bit(d, bit);
        s->free[bit] = 1;
        s->columns[bit] = 1U << k;
        for (uint32_t i = 0; sources != NULL && (i = packed_next(sources, s->rows.words, i)) < bit;
             i++) {
            s->columns[i] |= 1U << k;
        }
    }
    encode_source(s, d, order->source);
    const linear_code code = restricted_code(s, d);
    const cell_order cells = {s->shift,        order->bit_count,     s->columns,
                              s->prices.costs, s->prices.max_weight, order->max_work,
                              INFINITY};
    TRY(spectrum_by_cell(&code, &cells, sums, memory));
    s->work += sums->work;
    return POLARCONS_OK;
}
