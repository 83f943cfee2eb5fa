/* An upper bound on the distance, for when the exact search ends before it has met a word. */
#ifndef POLARCONS_SPECTRUM_PROBE_H
#define POLARCONS_SPECTRUM_PROBE_H

#include "spectrum/pass.h"

/* Spends the work that is left on words from `floor` to `top`, and notes them in pass->seen. */
polarcons_status probe_for_words(search_pass *pass, uint32_t floor, uint32_t top);

#endif
