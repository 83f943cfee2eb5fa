/* Lists that fill eight vectors or more, and all floating-point lists in portable C. */
#define FIXED 0
#define ROW_LIMIT (POLARCONS_MAX_LIST_SIZE / LANES)
#define LIST_FUNCTION list_wide
#include "decoder/scl/lanes/list.h"
