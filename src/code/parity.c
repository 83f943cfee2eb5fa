/* Turns parity terms into rows, and adapts the rows to other masks. */
#include "code/coding.h"

#include <string.h>

/* Rewrites the row of `bit` so that all its sources are information bits. `given` has a row for
 * each bit, and the earlier rows are reduced already. A parity source is replaced by its own
 * sources, and a frozen source drops out. */
static void reduce_to_information(const coding_stage *coding, const row_set *given, uint32_t bit) {
    uint32_t *sources = row_sources(given, bit);
    for (uint32_t i = 0; (i = packed_next(sources, given->words, i)) < bit; i++) {
        if (!coding->mask[i]) {
            packed_toggle(sources, i);
            packed_add(sources, row_sources(given, i), i / 32 + 1);
        }
    }
}

static polarcons_status adopt_in(coding_stage *coding, const polarcons_parity_term *terms,
                                 size_t count, phrase *why, arena *memory) {
    const row_set given = rows_allocate(coding->n, coding->n, memory);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (const polarcons_parity_term *term = terms; term < terms + count; term++) {
        RULE(term->bit < coding->n && term->source < term->bit && !coding->mask[term->bit] &&
                 !packed_has(row_sources(&given, term->bit), term->source),
             POLARCONS_BAD_PARITY,
             "parity bit %u must be a 0 of the mask, and have each of its sources once and before "
             "it",
             term->bit);
        packed_toggle(row_sources(&given, term->bit), term->source);
    }
    uint32_t rows = 0;
    for (uint32_t bit = 0; bit < coding->n; bit++) {
        reduce_to_information(coding, &given, bit);
        if (packed_next(row_sources(&given, bit), given.words, 0) < bit) {
            given.bits[rows++] = bit;
        }
    }
    coding->parity = rows_allocate(coding->n, rows, &coding->memory);
    if (coding->memory.failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (uint32_t r = 0; r < rows; r++) {
        RULE(!coding->shortened[given.bits[r]], POLARCONS_BAD_PARITY,
             "a parity bit is among those that shortening to %u must keep at 0; drop its row, or "
             "use the options that built the code",
             coding->length);
        packed_add(rows_draft(&coding->parity), row_sources(&given, given.bits[r]), given.words);
        rows_keep_draft(&coding->parity, given.bits[r]);
    }
    return POLARCONS_OK;
}

polarcons_status parity_adopt(coding_stage *coding, const polarcons_parity_term *terms,
                              size_t count, phrase *why) {
    arena memory = {0};
    return count > 0 ? arena_finish(&memory, adopt_in(coding, terms, count, why, &memory))
                     : POLARCONS_OK;
}

void parity_clear(coding_stage *coding) {
    arena_free(&coding->memory);
    coding->parity = (row_set){0};
}

polarcons_status parity_replace(coding_stage *coding, uint32_t count, const uint32_t *bits,
                                const uint32_t *sources) {
    parity_clear(coding);
    if (count == 0) {
        return POLARCONS_OK;
    }
    row_set rows = rows_allocate(coding->n, count, &coding->memory);
    if (rows.bits == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    rows.count = count;
    memcpy(rows.bits, bits, sizeof *bits * count);
    memcpy(rows.sources, sources, sizeof *sources * count * rows.words);
    coding->parity = rows;
    return POLARCONS_OK;
}

/* If the mask makes a source a parity bit, that bit's own sources replace it. A smaller mask
 * therefore always gives a subcode. */
void parity_for_mask(const coding_stage *coding, const uint8_t *mask, uint32_t *scratch,
                     row_set *rows) {
    rows->count = 0;
    if (coding->pac_polynomial != 0) {
        pac_rows(coding, mask, scratch, rows);
        return;
    }
    packed_from_bytes(mask, coding->n, scratch);
    for (uint32_t r = 0; r < coding->parity.count; r++) {
        if (mask[coding->parity.bits[r]]) {
            continue;
        }
        const uint32_t *given = row_sources(&coding->parity, r);
        uint32_t *sources = rows_draft(rows);
        for (uint32_t k = 0; k < rows->words; k++) {
            sources[k] = given[k] & scratch[k];
        }
        for (uint32_t earlier = 0; earlier < rows->count; earlier++) {
            if (packed_has(given, rows->bits[earlier])) {
                packed_add(sources, row_sources(rows, earlier), rows->words);
            }
        }
        rows_keep_draft(rows, coding->parity.bits[r]);
    }
}
