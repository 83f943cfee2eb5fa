#include "format/parity_terms.h"

#include <inttypes.h>
#include <stdlib.h>

bool terms_begin(term_list *list, run_record *record, uint32_t base, problem *why) {
    *list = (term_list){.record = record, .base = base};
    list->bits = calloc(record->mask_length, sizeof *list->bits);
    return list->bits || reject_for_memory(why);
}

bool terms_end(term_list *list, bool sound) {
    free(list->bits);
    return sound;
}

bool terms_open_row(term_list *list, const word *bit, problem *why) {
    if (!list_read_index(bit, list->base, list->record->mask_length, NULL, &list->bit, why)) {
        return false;
    }
    if (list->record->mask[list->bit]) {
        return REJECT(why, WORD_AT "is an information bit; a parity bit must be a 0 of the mask",
                      WORD_PARTS(*bit));
    }
    size_t *line = &list->bits[list->bit].row_line;
    if (*line != 0) {
        return REJECT(why,
                      WORD_AT "has its row on line %zu, so this one is repeated or dependent; "
                              "each bit may end only one row",
                      WORD_PARTS(*bit), *line);
    }
    *line = bit->line;
    return true;
}

bool terms_add_source(term_list *list, const word *source, problem *why) {
    run_record *record = list->record;
    uint32_t index = 0;
    if (!list_read_index(source, list->base, record->mask_length, NULL, &index, why)) {
        return false;
    }
    if (index >= list->bit) {
        return REJECT(why,
                      WORD_AT "is not earlier than bit %" PRIu32 ", so it cannot be its source",
                      WORD_PARTS(*source), list->bit + list->base);
    }
    if (list->bits[index].used_by == list->bit + 1) {
        return REJECT(why, WORD_AT "is repeated, and would cancel; list each source once",
                      WORD_PARTS(*source));
    }
    if (record->mask_length > POLARCONS_MAX_PARITY_LENGTH) {
        return REJECT(why, "line %zu: a code with parity bits has a mask of at most %u bits",
                      source->line, POLARCONS_MAX_PARITY_LENGTH);
    }
    list->bits[index].used_by = list->bit + 1;
    if (record->parity_count == list->capacity) {
        list->capacity = 2 * list->capacity + 64;
        polarcons_parity_term *more = realloc(record->parity, sizeof *more * list->capacity);
        if (!more) {
            return reject_for_memory(why);
        }
        record->parity = more;
    }
    record->parity[record->parity_count++] = (polarcons_parity_term){list->bit, index};
    return true;
}
