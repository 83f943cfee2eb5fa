/* Clears a text of what stands around its one list. It writes spaces over that, so that messages
 * still name the right line and column. */
#ifndef POLARCONS_FORMAT_FORMS_UNWRAP_H
#define POLARCONS_FORMAT_FORMS_UNWRAP_H

#include "format/mask.h"

/* What a field's name says of its values. */
typedef enum { NAMES_NOTHING, NAMES_MASK, NAMES_FROZEN, NAMES_INFO, NAMES_SEQUENCE } field_meaning;

typedef struct {
    field_meaning meaning;
    uint32_t length; /* from a field such as N, or 0 */
    char name[32];
    bool has_others;
    line_span before, after; /* the other fields, outside JSON */
} field_facts;

/* Leaves one field of a JSON object, or of lines like `mask 0111` and `frozen = [0 1]`. */
bool unwrap_json(char *text, const mask_hints *hints, field_facts *facts, problem *why);
bool unwrap_fields(char *text, const mask_hints *hints, field_facts *facts, problem *why);

/* Drops what MATLAB and R print among the values. */
bool unwrap_line_marks(char *text, problem *why);
/* Drops the numbers of rows and columns, and a first line of sizes. */
bool unwrap_display(char *text, const mask_hints *hints, problem *why);

static inline void blank_out(char *text, const char *from, const char *to) {
    for (char *at = text + (from - text); at < to; at++) {
        *at = *at == '\n' ? '\n' : ' ';
    }
}

#endif
