/* Lists that fill four vectors. */
#define FIXED 0
#define ROW_LIMIT 4
#define LIST_FUNCTION list_quadruple
#include "decoder/scl/lanes/list.h"
