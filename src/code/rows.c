#include "code/rows.h"

#include <string.h>

uint32_t packed_next(const uint32_t *bits, uint32_t words, uint32_t from) {
    while (from < 32 * words && !packed_has(bits, from)) {
        from = bits[from / 32] << (from % 32) == 0 ? (from | 31) + 1 : from + 1;
    }
    return from;
}

void packed_from_bytes(const uint8_t *bytes, uint32_t n, uint32_t *words) {
    memset(words, 0, sizeof *words * packed_words(n));
    for (uint32_t i = 0; i < n; i++) {
        words[i / 32] |= bytes[i] ? packed_bit(i) : 0;
    }
}

row_set rows_allocate(uint32_t n, uint32_t capacity, arena *memory) {
    row_set rows = {.capacity = capacity, .words = packed_words(n)};
    rows.bits = arena_alloc(memory, capacity, sizeof *rows.bits * (1 + rows.words));
    rows.sources = rows.bits != NULL ? rows.bits + capacity : NULL;
    return rows;
}

uint32_t *rows_draft(const row_set *rows) {
    return memset(row_sources(rows, rows->count), 0, sizeof *rows->sources * rows->words);
}

void rows_keep_draft(row_set *rows, uint32_t bit) {
    if (packed_next(row_sources(rows, rows->count), rows->words, 0) < bit) {
        rows->bits[rows->count++] = bit;
    }
}

uint8_t row_value(const row_set *rows, uint32_t r, const uint8_t *u) {
    const uint32_t *sources = row_sources(rows, r);
    uint8_t sum = 0;
    for (uint32_t i = 0; i < rows->bits[r]; i++) {
        sum ^= (uint8_t)(packed_has(sources, i) * u[i]);
    }
    return sum;
}
