/* Lists that fill four groups of 16-bit lanes. */
#define LANE_BITS 16
#define FIXED 1
#define ROW_LIMIT 4
#define LIST_FUNCTION list_quadruple_16
#include "decoder/scl/lanes/list.h"
