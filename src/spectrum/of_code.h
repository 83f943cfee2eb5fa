/* The light words of a code as it is sent. */
#ifndef POLARCONS_SPECTRUM_OF_CODE_H
#define POLARCONS_SPECTRUM_OF_CODE_H

#include "code/model.h"
#include "spectrum/spectrum.h"

/* Fills `rows`, which has room for all of the model's, and free[n]. The result points to those. */
linear_code linear_code_of(const code_model *model, const uint32_t *times_sent, row_set *rows,
                           uint8_t *free);

polarcons_status spectrum_of_code(const polarcons_code *code, const spectrum_order *order,
                                  light_words *found, arena *memory);

#endif
