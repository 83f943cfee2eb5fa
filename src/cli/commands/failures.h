/* simulate --failures: frames that the decoder gets wrong, for a test bench. */
#ifndef POLARCONS_CLI_COMMANDS_FAILURES_H
#define POLARCONS_CLI_COMMANDS_FAILURES_H

#include "cli/options/arguments.h"
#include "format/simulation.h"

/* Refuses a run that cannot give them. */
void failures_check(const arguments *args, const simulation *run);
void failures_write(const arguments *args, const simulation *run, const polarcons_code *code);

#endif
