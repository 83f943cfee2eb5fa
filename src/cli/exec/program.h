/* The user's decoder as a program of its own. */
#ifndef POLARCONS_CLI_EXEC_PROGRAM_H
#define POLARCONS_CLI_EXEC_PROGRAM_H

#include "polarcons.h"

#include <stdbool.h>
#include <sys/types.h>

/* ---- child.c ---- */

/* A shell command with pipes to its input and output. Nothing that it starts outlives polarcons by
 * more than a second. */

typedef struct {
    pid_t id;   /* 0 before the start, and after it has been waited for */
    int status; /* of waitpid */
    int input;  /* we write here, without blocking; -1 once closed */
    int output;
    int held; /* the other end of `input`, so that writing to a dead child raises no SIGPIPE */
} child;

/* False, with errno, if the system refuses. */
bool child_start(child *c, const char *command);
void child_close_input(child *c);
/* Waits up to `milliseconds` for the child to end, and returns whether it has ended. */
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

/* The text lines that precede a batch's LLRs. The caller frees them. Null if memory runs out. */
char *request_lines(const polarcons_batch *batch, bool with_code, size_t *size);

/* ---- program.c ---- */

/* A polarcons_decode, whose context is the command. */
bool program_decode(void *context, const polarcons_batch *batch);

/* The reason why program_decode returned false. */
const char *program_failure(void);

/* Closes the decoders' input, and waits for them to end. Call this before writing any result,
 * because surplus output from a decoder may show only here, and it fails the run. */
void program_finish(void);

#endif
