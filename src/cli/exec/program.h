/* --decoder exec:COMMAND: the user's program, once for each thread. See the man page. */
#ifndef POLARCONS_CLI_EXEC_PROGRAM_H
#define POLARCONS_CLI_EXEC_PROGRAM_H

#include "polarcons.h"

/* A polarcons_decode, whose context is the command. */
bool program_decode(void *context, const polarcons_batch *batch);

/* Why that returned false. */
const char *program_failure(void);

/* Ends the programs' input, and sees them end. Call it before any result is written: a byte too
 * many shows only here, and then the run fails. */
void program_finish(void);

#endif
