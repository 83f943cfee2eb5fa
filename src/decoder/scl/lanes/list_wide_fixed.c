/* Lists in fixed point that need more than one vector, and all such lists in portable C. */
#define FIXED 1
#define ROW_LIMIT (POLARCONS_MAX_LIST_SIZE / LANES)
#define LIST_FUNCTION list_wide_fixed
#include "decoder/scl/lanes/list.h"
