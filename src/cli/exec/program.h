/* The user's decoder as a program of its own. */
#ifndef POLARCONS_CLI_EXEC_PROGRAM_H
#define POLARCONS_CLI_EXEC_PROGRAM_H

#include "polarcons.h"

#include <stdbool.h>
#include <sys/types.h>

/* ---- child.c ---- */

/* A shell command on two pipes. Nothing that it starts outlives this process by more than a second.
 */

typedef struct {
    pid_t id;   /* 0 unless it runs, or has not been waited for */
    int status; /* of waitpid */
    int input;  /* we write here, without blocking; -1 once closed */
    int output;
    int held; /* the other end of `input`, so that writing to a dead child raises no SIGPIPE */
} child;

/* False, with errno, if the system refuses. */
bool child_start(child *c, const char *command);
void child_close_input(child *c);
/* Whether it ends within so many milliseconds. */
bool child_has_ended(child *c, int milliseconds);
/* The signal that child_has_ended last found it stopped by, or 0. */
int child_stop_signal(const child *c);
/* Closes its pipes. */
void child_release(child *c);

/* Sends them all SIGTERM. A signal handler may call it. */
void children_ask_to_end(void);
/* Kills them all. */
void children_kill(void);

/* ---- request.c ---- */

/* The lines before a batch's floats, in memory to free; null if that runs out. */
char *request_lines(const polarcons_batch *batch, bool with_code, size_t *size);

/* ---- program.c ---- */

/* A polarcons_decode, whose context is the command. */
bool program_decode(void *context, const polarcons_batch *batch);

/* Why that returned false. */
const char *program_failure(void);

/* Ends the programs' input, and sees them end. Call it before any result is written: a byte too
 * many shows only here, and then the run fails. */
void program_finish(void);

#endif
