/* The two origins of parity rows: a caller's terms, and a PAC code's convolution. */
#ifndef POLARCONS_CODE_PARITY_H
#define POLARCONS_CODE_PARITY_H

#include "code/code.h"

/* Gives a code that has its mask the rows of these terms. */
polarcons_status parity_adopt(polarcons_code *code, const polarcons_parity_term *terms,
                              size_t count);

void parity_clear(polarcons_code *code);
/* Gives a code these rows, which ascend, in place of its own. */
polarcons_status parity_replace(polarcons_code *code, uint32_t count, const uint32_t *bits,
                                const uint32_t *sources);

/* The code's rows under any mask. `scratch` holds 32 packed rows. */
void parity_for_mask(const polarcons_code *code, const uint8_t *mask, uint32_t *scratch,
                     row_set *rows);

/* In place, v to u; and u to v, which is right on the mask's bits and 0 elsewhere. */
void pac_convolve(const polarcons_code *code, uint8_t *bits);
void pac_deconvolve(const polarcons_code *code, uint8_t *bits);

/* Turns what each of the mask's bits of v adds to a sum into what each of u adds. */
void pac_deconvolve_columns(const polarcons_code *code, const uint8_t *mask, uint32_t *columns);

void pac_rows(const polarcons_code *code, const uint8_t *mask, uint32_t *scratch, row_set *rows);

#endif
