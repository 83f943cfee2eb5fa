/* SC in floating point. */
#define FIXED 0
#define SC_FUNCTION sc_float
#include "decoder/sc/lanes/sc.h"
