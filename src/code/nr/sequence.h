/* 3GPP TS 38.212, Table 5.3.1.2-1, least reliable first. Shorter codes skip what they lack. */
#ifndef POLARCONS_CODE_NR_SEQUENCE_H
#define POLARCONS_CODE_NR_SEQUENCE_H

#include <stdint.h>

enum { NR_SEQUENCE_LENGTH = 1024 };

extern const uint16_t NR_SEQUENCE[NR_SEQUENCE_LENGTH];

#endif
