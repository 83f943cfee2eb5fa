#ifndef POLARCONS_CODE_WEIGHT_H
#define POLARCONS_CODE_WEIGHT_H

#include <stdint.h>

/* The ones among the binary digits of `index`. That row of F^(kron m) weighs 2 to this power. */
uint32_t digit_weight(uint32_t index);

#endif
