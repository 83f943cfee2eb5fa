/* Signs that a mask was not read as it was meant. */
#ifndef POLARCONS_FORMAT_FORMS_DOUBTS_H
#define POLARCONS_FORMAT_FORMS_DOUBTS_H

#include "format/mask.h"

/* Takes the record's mask as the file marks it, before inversion and bit reversal. Warns if other
 * options make far more of a polar code of it, and refuses several masks. False without memory too.
 */
bool doubts_raise(const char *text, const mask_hints *hints, const run_record *record,
                  problem *why);

#endif
