/* What to tell a user whose file is no mask. */
#ifndef POLARCONS_FORMAT_FORMS_ADVICE_H
#define POLARCONS_FORMAT_FORMS_ADVICE_H

#include "format/text/problem.h"

/* Adds to the complaint in `why` what the text may be instead, and how to read that. */
void advise_on(const char *text, problem *why);

#endif
