/* SC in fixed point. */
#define FIXED 1
#define SC_FUNCTION sc_fixed
#include "decoder/sc/lanes/sc.h"
