/* What the user's program reads. */
#ifndef POLARCONS_CLI_EXEC_REQUEST_H
#define POLARCONS_CLI_EXEC_REQUEST_H

#include "polarcons.h"

/* The lines before a batch's floats, in memory to free; null if that runs out. */
char *request_lines(const polarcons_batch *batch, bool with_code, size_t *size);

#endif
