/* Parity terms into rows, and back. */
#include "code/parity.h"

#include "code/model.h"

#include <string.h>

/* `given` has a row for each bit. A source that is a parity bit gives way to its own sources, which
 * are final by then, and one that is frozen drops out. */
static void reduce_to_information(const polarcons_code *code, const row_set *given, uint32_t bit) {
    uint32_t *sources = row_sources(given, bit);
    for (uint32_t i = 0; (i = packed_next(sources, given->words, i)) < bit; i++) {
        if (!code->mask[i]) {
            packed_toggle(sources, i);
            packed_add(sources, row_sources(given, i), i / 32 + 1);
        }
    }
}

static polarcons_status adopt_in(polarcons_code *code, const polarcons_parity_term *terms,
                                 size_t count, arena *memory) {
    const row_set given = rows_allocate(code->n, code->n, memory);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (const polarcons_parity_term *term = terms; term < terms + count; term++) {
        if (term->bit >= code->n || term->source >= term->bit || code->mask[term->bit] ||
            packed_has(row_sources(&given, term->bit), term->source)) {
            return POLARCONS_BAD_PARITY;
        }
        packed_toggle(row_sources(&given, term->bit), term->source);
    }
    uint32_t rows = 0;
    for (uint32_t bit = 0; bit < code->n; bit++) {
        reduce_to_information(code, &given, bit);
        if (packed_next(row_sources(&given, bit), given.words, 0) < bit) {
            given.bits[rows++] = bit;
        }
    }
    code->parity = rows_allocate(code->n, rows, &code->memory);
    if (code->memory.failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (uint32_t r = 0; r < rows; r++) {
        if (code->shortened[given.bits[r]]) {
            return POLARCONS_BAD_PARITY;
        }
        packed_add(rows_draft(&code->parity), row_sources(&given, given.bits[r]), given.words);
        rows_keep_draft(&code->parity, given.bits[r]);
    }
    return POLARCONS_OK;
}

polarcons_status parity_adopt(polarcons_code *code, const polarcons_parity_term *terms,
                              size_t count) {
    if (count == 0) {
        return POLARCONS_OK;
    }
    if (terms == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if (code->n > POLARCONS_MAX_PARITY_LENGTH) {
        return POLARCONS_BAD_LENGTH;
    }
    if (code->shape.multilevel) {
        return POLARCONS_BAD_MODULATION;
    }
    if (code_is_pac(code) || code->shape.systematic) {
        return POLARCONS_BAD_PARITY;
    }
    arena memory = {0};
    return arena_finish(&memory, adopt_in(code, terms, count, &memory));
}

void parity_clear(polarcons_code *code) {
    arena_free(&code->memory);
    code->parity = (row_set){0};
}

polarcons_status parity_replace(polarcons_code *code, uint32_t count, const uint32_t *bits,
                                const uint32_t *sources) {
    parity_clear(code);
    if (count == 0) {
        return POLARCONS_OK;
    }
    row_set rows = rows_allocate(code->n, count, &code->memory);
    if (rows.bits == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    rows.count = count;
    memcpy(rows.bits, bits, sizeof *bits * count);
    memcpy(rows.sources, sources, sizeof *sources * count * rows.words);
    code->parity = rows;
    return POLARCONS_OK;
}

/* A source that the mask makes a parity bit gives way to its own sources. So a smaller mask always
 * gives a subcode. */
void parity_for_mask(const polarcons_code *code, const uint8_t *mask, uint32_t *scratch,
                     row_set *rows) {
    rows->count = 0;
    if (code_is_pac(code)) {
        pac_rows(code, mask, scratch, rows);
        return;
    }
    packed_from_bytes(mask, code->n, scratch);
    for (uint32_t r = 0; r < code->parity.count; r++) {
        if (mask[code->parity.bits[r]]) {
            continue;
        }
        const uint32_t *given = row_sources(&code->parity, r);
        uint32_t *sources = rows_draft(rows);
        for (uint32_t k = 0; k < rows->words; k++) {
            sources[k] = given[k] & scratch[k];
        }
        for (uint32_t earlier = 0; earlier < rows->count; earlier++) {
            if (packed_has(given, rows->bits[earlier])) {
                packed_add(sources, row_sources(rows, earlier), rows->words);
            }
        }
        rows_keep_draft(rows, code->parity.bits[r]);
    }
}

polarcons_status polarcons_code_copy_parity(const polarcons_code *code,
                                            polarcons_parity_term *terms, size_t capacity,
                                            size_t *count) {
    if (code == NULL || count == NULL || (terms == NULL && capacity > 0)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *count = 0;
    if (!code_has_parity(code)) {
        return POLARCONS_OK;
    }
    arena memory = {0};
    const row_set rows = model_create(code, &memory).parity;
    for (uint32_t r = 0; r < rows.count; r++) {
        const uint32_t *sources = row_sources(&rows, r);
        for (uint32_t i = 0; (i = packed_next(sources, rows.words, i)) < code->n; i++, ++*count) {
            if (*count < capacity) {
                terms[*count] = (polarcons_parity_term){rows.bits[r], i};
            }
        }
    }
    return arena_finish(&memory, memory.failed ? POLARCONS_NO_MEMORY : POLARCONS_OK);
}
