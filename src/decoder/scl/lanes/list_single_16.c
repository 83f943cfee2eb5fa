/* Lists that fit one group of 16-bit lanes. */
#define LANE_BITS 16
#define FIXED 1
#define ROW_LIMIT 1
#define LIST_FUNCTION list_single_16
#include "decoder/scl/lanes/list.h"
