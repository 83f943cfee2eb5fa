/* Lists that fill two vectors. */
#define FIXED 0
#define ROW_LIMIT 2
#define LIST_FUNCTION list_double
#include "decoder/scl/lanes/list.h"
