/* The checks on 16-bit lanes. */
#define LANE_BITS 16
#include "kernel/lanes/checks.h"
