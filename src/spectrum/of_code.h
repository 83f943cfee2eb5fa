/* The light words of a code as it is sent. */
#ifndef POLARCONS_SPECTRUM_OF_CODE_H
#define POLARCONS_SPECTRUM_OF_CODE_H

#include "code/code.h"
#include "spectrum/spectrum.h"

polarcons_status spectrum_of_code(const polarcons_code *code, const spectrum_order *order,
                                  light_words *found, arena *memory);

#endif
