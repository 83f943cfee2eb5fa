#include "spectrum/of_code.h"

#include "code/model.h"

/* Checks and parity rows as one ascending set. A checked bit is no longer free, so where it is a
 * source, its own sources take its place. */
static void merge_rows(code_model *model, row_set *all) {
    const row_set *checks = &model->checks;
    uint32_t parity = 0;
    uint32_t check = checks->count;
    while (parity < model->parity.count || check > 0) {
        const bool checked = check > 0 && (parity == model->parity.count ||
                                           checks->bits[check - 1] < model->parity.bits[parity]);
        const row_set *from = checked ? checks : &model->parity;
        const uint32_t r = checked ? --check : parity++;
        uint32_t *row = rows_draft(all);
        packed_add(row, row_sources(from, r), all->words);
        for (uint32_t c = 0; c < checks->count; c++) {
            if (packed_has(row, checks->bits[c])) {
                packed_toggle(row, checks->bits[c]);
                packed_add(row, row_sources(checks, c), all->words);
            }
        }
        model->mask[from->bits[r]] = 0;
        rows_keep_draft(all, from->bits[r]);
    }
}

polarcons_status spectrum_of_code(const polarcons_code *code, const spectrum_order *order,
                                  light_words *found, arena *memory) {
    code_model model = model_create(code, memory);
    row_set rows = rows_allocate(code->n, model.parity.count + model.checks.count, memory);
    uint32_t *times_sent = arena_alloc(memory, code->n, sizeof *times_sent);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    merge_rows(&model, &rows);
    code_count_sendings(code, times_sent);
    const linear_code linear = {code->n,   model.mask,   rows.count,
                                rows.bits, rows.sources, times_sent};
    return spectrum_search(&linear, order, found, memory);
}
