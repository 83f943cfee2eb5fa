/* --checkpoint: the library's log of finished work, kept in a file. */
#ifndef POLARCONS_CLI_RESUME_H
#define POLARCONS_CLI_RESUME_H

#include "cli/options/arguments.h"

typedef struct {
    const char *path;
    uint64_t fingerprint;
    polarcons_checkpoint *checkpoint; /* null without --checkpoint */
} resume_file;

/* `digest` covers all that decides the result. Destroy the checkpoint when the work is done. */
void resume_open(resume_file *file, const arguments *args, uint64_t digest);

#endif
