/* Finds a node's words within the budget by linear algebra, where that beats splitting it. */
#ifndef POLARCONS_SPECTRUM_NODE_H
#define POLARCONS_SPECTRUM_NODE_H

#include "spectrum/walker.h"

/* Pushes the node's choices, if it has any. False if it must be split, which a leaf never is. */
bool node_solve(walker *walk, uint32_t level, uint32_t first, float cost);

#endif
