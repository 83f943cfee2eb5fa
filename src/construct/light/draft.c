#include "construct/light/draft.h"

#include "code/coding.h"
#include "support/digits.h"

#include <string.h>

size_t draft_size(uint32_t n) {
    const size_t bytes = sizeof(draft) + sizeof(uint32_t) * MOST_PARITY_BITS * packed_words(n) + n;
    return (bytes + sizeof(double) - 1) / sizeof(double) * sizeof(double);
}

static uint32_t *own_sources(draft *d, uint32_t row) {
    return d->tail + row * packed_words(d->n);
}

const uint32_t *draft_sources(const draft *d, uint32_t row) {
    return d->tail + row * packed_words(d->n);
}

const uint8_t *draft_mask(const draft *d) {
    return (const uint8_t *)draft_sources(d, MOST_PARITY_BITS);
}

void draft_start(draft *d, const polarcons_code *code) {
    memset(d, 0, draft_size(code->coding.n));
    d->n = code->coding.n;
    draft_set_mask(d, code->coding.mask);
}

draft *draft_create(const polarcons_code *code, arena *memory) {
    draft *d = arena_alloc(memory, 1, draft_size(code->coding.n));
    if (d != NULL) {
        draft_start(d, code);
    }
    return d;
}

void draft_copy(draft *to, const draft *from) {
    memmove(to, from, draft_size(from->n));
}

static uint32_t rows_before(const draft *d, uint32_t bit) {
    uint32_t row = 0;
    while (row < d->row_count && d->bits[row] < bit) {
        row++;
    }
    return row;
}

const uint32_t *draft_sources_of_bit(const draft *d, uint32_t bit) {
    const uint32_t row = rows_before(d, bit);
    return row < d->row_count && d->bits[row] == bit ? draft_sources(d, row) : NULL;
}

uint32_t draft_source_count(const draft *d) {
    uint32_t count = 0;
    for (uint32_t k = 0; k < d->row_count * packed_words(d->n); k++) {
        count += count_ones(d->tail[k]);
    }
    return count;
}

/* Moves the rows from `from` on, so that they begin at `to`. */
static void move_rows(draft *d, uint32_t from, uint32_t to) {
    const uint32_t count = d->row_count - from;
    memmove(d->bits + to, d->bits + from, sizeof *d->bits * count);
    memmove(own_sources(d, to), own_sources(d, from), sizeof *d->tail * packed_words(d->n) * count);
    d->row_count = to + count;
}

void draft_drop_row(draft *d, uint32_t bit) {
    if (draft_sources_of_bit(d, bit) != NULL) {
        move_rows(d, rows_before(d, bit) + 1, rows_before(d, bit));
    }
}

void draft_toggle(draft *d, uint32_t bit, uint32_t source) {
    const uint32_t row = rows_before(d, bit);
    if (draft_sources_of_bit(d, bit) == NULL) {
        if (d->row_count == MOST_PARITY_BITS) {
            return;
        }
        move_rows(d, row, row + 1);
        d->bits[row] = bit;
        memset(own_sources(d, row), 0, sizeof *d->tail * packed_words(d->n));
    }
    packed_toggle(own_sources(d, row), source);
    if (packed_next(draft_sources(d, row), packed_words(d->n), 0) > bit) {
        draft_drop_row(d, bit);
    }
}

void draft_drop_source(draft *d, uint32_t source) {
    for (uint32_t row = d->row_count; row-- > 0;) {
        if (packed_has(draft_sources(d, row), source)) {
            draft_toggle(d, d->bits[row], source);
        }
    }
}

void draft_set_mask(draft *d, const uint8_t *mask) {
    uint8_t *own = (uint8_t *)own_sources(d, MOST_PARITY_BITS);
    for (uint32_t i = 0; i < d->n; i++) {
        if (mask[i] && !own[i]) {
            draft_drop_row(d, i);
        } else if (own[i] && !mask[i]) {
            draft_drop_source(d, i);
        }
        own[i] = mask[i];
    }
}

polarcons_status draft_apply(const draft *d, polarcons_code *code) {
    code_set_mask(code, draft_mask(d));
    return parity_replace(&code->coding, d->row_count, d->bits, draft_sources(d, 0));
}
