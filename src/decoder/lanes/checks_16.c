/* The checks on 16-bit lanes. */
#define LANE_BITS 16
#include "decoder/lanes/checks.h"
