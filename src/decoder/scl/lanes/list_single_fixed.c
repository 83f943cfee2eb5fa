/* Lists in fixed point that fit one vector. */
#define FIXED 1
#define ROW_LIMIT 1
#define LIST_FUNCTION list_single_fixed
#include "decoder/scl/lanes/list.h"
