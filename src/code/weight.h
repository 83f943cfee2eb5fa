#ifndef POLARCONS_CODE_WEIGHT_H
#define POLARCONS_CODE_WEIGHT_H

#include <stdint.h>

/* The ones among the binary digits of `index`. That row of F^(kron m) weighs 2 to this power. */
uint32_t digit_weight(uint32_t index);

/* The least digit_weight of an information bit; UINT32_MAX if there is none. */
uint32_t least_digit_weight(const uint8_t *mask, uint32_t n);

#endif
