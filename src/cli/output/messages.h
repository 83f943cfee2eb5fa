/* Standard error: notes, the progress line, and the errors that end the program. */
#ifndef POLARCONS_CLI_OUTPUT_MESSAGES_H
#define POLARCONS_CLI_OUTPUT_MESSAGES_H

#include "polarcons.h"
#include "support/phrase.h"

void messages_start(bool quiet, bool as_is);

/* A line with the program's name before it, and one without. -q drops both. */
void note(const char *format, ...) PRINTF_LIKE(1);
void summarise(const char *format, ...) PRINTF_LIKE(1);
/* A warning, which -q keeps. The result that follows it must still be right. */
void warn(const char *format, ...) PRINTF_LIKE(1);

/* Work that is done for one size after another. From the second on, a note is dropped if one like
 * it came before, but for its numbers. 0 ends that. */
void notes_for_size(uint32_t message_bits, bool first);

/* Status 2: bad usage or input. */
_Noreturn void refuse(const char *format, ...) PRINTF_LIKE(1);
/* The same for an input that most likely means something else. Under --as-is it does nothing. */
void doubt(const char *format, ...) PRINTF_LIKE(1);
/* Says what has failed, and lets the run go on. It will end with status 1. */
void complain(const char *format, ...) PRINTF_LIKE(1);
int exit_status(void);
/* Status 1: the run failed. */
_Noreturn void give_up(const char *format, ...) PRINTF_LIKE(1);
/* Ends with a parser's finding about `source`, unless it found that sound. */
void require_sound(bool sound, const char *source, const problem *why);
/* Ends with the reason of one of the library's rules, unless the status is success. `source` may be
 * null. */
void require_rule(polarcons_status status, const char *source, const phrase *why);
/* Ends with the cause and the way out, unless the library call succeeded. */
void require(polarcons_status status);
/* Zeroed memory, or the end. */
void *allocate(size_t count, size_t size);

/* The work ahead is step `step` of `steps`, which are taken to be equally long. */
void progress_step(size_t step, size_t steps);
/* Makes progress_show note the time that a long run will take, on a terminal or not. */
void progress_tell_time(void);
/* A polarcons_progress. It draws only on a terminal. */
bool progress_show(void *context, const char *stage, double done);
void progress_clear(void);

#endif
