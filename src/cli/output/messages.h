/* Standard error: notes, the progress line, and the errors that end the program. */
#ifndef POLARCONS_CLI_OUTPUT_MESSAGES_H
#define POLARCONS_CLI_OUTPUT_MESSAGES_H

#include "polarcons.h"
#include "support/phrase.h"

void messages_start(bool quiet, bool as_is);

/* note writes a line that starts with the program's name, and summarise a line without it. -q
 * silences both. */
void note(const char *format, ...) PRINTF_LIKE(1);
void summarise(const char *format, ...) PRINTF_LIKE(1);
/* A warning, which -q keeps. The result that follows it must still be right. */
void warn(const char *format, ...) PRINTF_LIKE(1);

/* Announces the K that is being worked on, in a range of sizes. After the first size, a note is
 * dropped if it differs from an earlier note only in its numbers. A K of 0 ends this filtering. */
void notes_for_size(uint32_t message_bits, bool first);

/* Status 2: bad usage or input. */
_Noreturn void refuse(const char *format, ...) PRINTF_LIKE(1);
/* Refuses an input that is probably being misread. Under --as-is it does nothing. */
void doubt(const char *format, ...) PRINTF_LIKE(1);
/* Says what has failed, and lets the run go on. It will end with status 1. */
void complain(const char *format, ...) PRINTF_LIKE(1);
int exit_status(void);
/* Status 1: the run failed. */
_Noreturn void give_up(const char *format, ...) PRINTF_LIKE(1);
/* Unless `sound`, ends the program with the parser's message about `source`. */
void require_sound(bool sound, const char *source, const problem *why);
/* Unless `status` is success, ends the program with `why`, the library's explanation. `source` may
 * be null. */
void require_rule(polarcons_status status, const char *source, const phrase *why);
/* Ends with the cause and the way out, unless the library call succeeded. */
void require(polarcons_status status);
/* Returns zeroed memory, or ends the program if there is none. */
void *allocate(size_t count, size_t size);

/* The work ahead is step `step` of `steps`, which are taken to be equally long. */
void progress_step(size_t step, size_t steps);
/* Makes progress_show note the time that a long run will take, on a terminal or not. */
void progress_tell_time(void);
/* A polarcons_progress. It draws only on a terminal. */
bool progress_show(void *context, const char *activity, double done);
void progress_clear(void);

#endif
