/* SC in fixed point. */
#define FIXED 1
#define SC_FUNCTION sc_fixed
#define ALONG_FUNCTION sc_fixed_along
#include "decoder/sc/lanes/along.h"
