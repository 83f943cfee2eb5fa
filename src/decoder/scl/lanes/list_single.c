/* Lists that fit one vector. */
#define FIXED 0
#define ROW_LIMIT 1
#define LIST_FUNCTION list_single
#include "decoder/scl/lanes/list.h"
