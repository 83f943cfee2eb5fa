/* SC in floating point. */
#define FIXED 0
#define SC_FUNCTION sc_float
#define ALONG_FUNCTION sc_float_along
#include "decoder/sc/lanes/along.h"
