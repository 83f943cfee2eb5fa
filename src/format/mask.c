#include "format/mask.h"

#include <stdarg.h>
#include <stdlib.h>

bool is_mask_length(uint64_t length) {
    return length >= 2 && length <= POLARCONS_MAX_LENGTH && (length & (length - 1)) == 0;
}

bool is_levels_length(uint64_t length, uint32_t levels) {
    levels = MAX(levels, 1);
    return length <= POLARCONS_MAX_LENGTH && length % levels == 0 &&
           is_mask_length(length / levels);
}

phrase levels_lengths(uint32_t levels) {
    return levels > 1 ? phrase_of("%u times a power of two", (unsigned)levels)
                      : phrase_of("a power of two from 2 to %u", POLARCONS_MAX_LENGTH);
}

bool mask_allocate(run_record *record, uint32_t length, problem *why) {
    record->mask = calloc(length, 1);
    record->mask_length = length;
    return record->mask || reject_for_memory(why);
}

void mask_remark(const mask_hints *hints, bool warns, const char *format, ...) {
    if (hints->remark) {
        char text[400];
        va_list values;
        va_start(values, format);
        vsnprintf(text, sizeof text, format, values);
        va_end(values);
        hints->remark(hints->name, warns, text);
    }
}

bool mask_doubt(const mask_hints *hints, problem *why, const char *format, ...) {
    if (hints->as_is) {
        return true;
    }
    char text[sizeof why->text];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    return REJECT(why, "%s" AS_IS_ADVICE, text);
}

void mask_pass_over(const mask_hints *hints, line_span lines, const char *reason) {
    if (lines.first > 0) {
        mask_remark(hints, false, "passing over %s %s", span_named(lines).text, reason);
    }
}
