#include "format/c_header.h"

#include "code/mapping.h"
#include "format/forms/plain.h"
#include "format/parity.h"

#include <stdlib.h>
#include <string.h>

/* The value of a macro, or `absent`. */
static uint32_t macro_value(const char *text, const char *name, uint32_t absent) {
    const phrase start = phrase_of("#define POLARCONS_MASK_%s ", name);
    const char *found = strstr(text, start.text);
    return found ? (uint32_t)MIN(strtoull(found + strlen(start.text), NULL, 0), UINT32_MAX)
                 : absent;
}

/* The name that follows `lead` in one of the header's comments, or 0. */
static int named_after(const char *text, const char *lead, const char *const *names) {
    const char *found = strstr(text, lead);
    const char *name = found ? found + strlen(lead) : "";
    return MAX(0, name_find(names, name, strcspn(name, " ).")));
}

/* A header whose comments were stripped still has the macros and arrays that they explain. */
static bool read_shape(const char *text, const mask_hints *hints, polarcons_shape *shape,
                       problem *why) {
    shape->length = macro_value(text, "N", 0);
    shape->message_bits = macro_value(text, "K", 0);
    shape->crc_bits = macro_value(text, "CRC_BITS", 0);
    shape->crc_polynomial = macro_value(text, "CRC_POLYNOMIAL", 0);
    shape->rnti = macro_value(text, "RNTI", 0);
    shape->rate_match =
        (polarcons_rate_match)named_after(text, "Rate matching (", rate_match_names);
    shape->nr = (polarcons_nr_chain)named_after(text, "The 5G chain ", chain_names);
    shape->modulation = (polarcons_modulation)named_after(text, "--modulation ", modulation_names);
    shape->interleaver =
        (polarcons_interleaver)named_after(text, "--interleaver ", interleaver_names);
    shape->multilevel = strstr(text, " --multilevel") != NULL;
    uint32_t mask_length = 0;
    const bool is_explained =
        (!strstr(text, "polarcons_pattern[") || strstr(text, "Rate matching (")) &&
        symbol_bits(shape->modulation) == macro_value(text, "SYMBOL_BITS", 1) &&
        (shape->nr != POLARCONS_CHAIN_NONE) == (macro_value(text, "SEGMENTS", 0) > 0);
    if (is_explained && shape->rate_match != POLARCONS_MATCH_AUTO &&
        polarcons_shape_mask_length(shape, &mask_length) == POLARCONS_OK) {
        return true;
    }
    polarcons_shape_defaults(shape, sizeof *shape);
    (void)mask_doubt(hints, why,
                     "this header has been edited, and no longer describes its code; use it as "
                     "polarcons wrote it");
    return false;
}

bool c_header_read(const char *text, mask_hints *hints, run_record *record, problem *why) {
    const char *end = strstr(text, "};");
    if (strstr(text, "#define POLARCONS_MASK_N ")) {
        record->from_json = read_shape(text, hints, &record->shape, why);
        if (!record->from_json && !hints->as_is) {
            return false;
        }
        hints->levels = MAX(hints->levels, shape_levels(&record->shape));
        hints->bit_reversed |= strstr(text, "In bit-reversed order") != NULL;
    }
    if (end && !strstr(text, "polarcons_mask[")) {
        mask_pass_over(hints, span_of_words(text, end, strchr(end, 0)), "after the array");
    }
    return plain_read_digits(text, hints, end, record, why) &&
           parity_read_header(text, record, why);
}
