/* Lists that fill two groups of 16-bit lanes. */
#define LANE_BITS 16
#define FIXED 1
#define ROW_LIMIT 2
#define LIST_FUNCTION list_double_16
#include "decoder/scl/lanes/list.h"
