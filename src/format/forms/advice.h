/* What to tell a user whose file is no mask, or was not read as it was meant. */
#ifndef POLARCONS_FORMAT_FORMS_ADVICE_H
#define POLARCONS_FORMAT_FORMS_ADVICE_H

#include "format/mask.h"

#define PARITY_FORM                                                                                \
    "the parity format is the mask's digits, and then only rows like 18: 13 14 for u18 = u13 + "   \
    "u14"

/* Refuses what would be another code without the lines that no reader takes: kernels, equations. */
bool refuse_other_codes(const char *text, problem *why);
/* Only values may follow a closed array, and none as in `[3 5 6 7]+1`. */
bool refuse_source_code(const char *text, problem *why);

/* Takes the record's mask as the file marks it, before inversion and bit reversal. Refuses it if
 * other options make far more of a polar code of it, or if it is several masks. False without
 * memory too.
 */
bool doubts_raise(const char *text, const mask_hints *hints, const run_record *record,
                  problem *why);

#endif
