/* --checkpoint: the library's log of finished work, kept in a file. */
#ifndef POLARCONS_CLI_RESUME_H
#define POLARCONS_CLI_RESUME_H

#include "cli/options/arguments.h"

/* Null without --checkpoint. `digest` covers all that decides the result. A run has one checkpoint;
 * destroy it when the work is done. */
polarcons_checkpoint *resume_open(const arguments *args, uint64_t digest);

#endif
