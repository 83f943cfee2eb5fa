/* simulate's frames for a test bench: those of --failures and of --vectors. */
#ifndef POLARCONS_CLI_COMMANDS_VECTORS_H
#define POLARCONS_CLI_COMMANDS_VECTORS_H

#include "cli/options/arguments.h"
#include "format/simulation.h"

/* Refuses a run that cannot give the frames that were asked for. */
void vectors_check(const arguments *args, const simulation *run);
void vectors_write(const arguments *args, const simulation *run, const polarcons_code *code);

#endif
