/* Forced in front of each source that allocates, so that tests/memory/memory.sh can fail any one
 * allocation and tell where it was. Macros need no help from the linker or the C library. */
#ifndef POLARCONS_TESTS_FAILING_MEMORY_H
#define POLARCONS_TESTS_FAILING_MEMORY_H

/* The declarations must come before the macros that rename them. */
#include "support/arena.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* True, with errno set, on call number $FAIL_ALLOCATION, counted from 1. Appends "FILE:LINE
 * FUNCTION" for each call to the file $ALLOCATION_LOG. */
bool allocation_fails(const char *file, int line, const char *function);

/* _Exit, after the leak check that it would skip under AddressSanitizer. */
_Noreturn void exit_after_leak_check(int status);

#define FAILS(function) allocation_fails(__FILE__, __LINE__, #function)
#define OR_NULL(function, ...) (FAILS(function) ? NULL : function(__VA_ARGS__))

#define _Exit(status) exit_after_leak_check(status)

/* Saving a checkpoint allocates, so the clock stands still: every run must make the same calls. */
static inline int stopped_clock(clockid_t clock, struct timespec *now) {
    (void)clock;
    *now = (struct timespec){.tv_sec = 1};
    return 0;
}
#define clock_gettime stopped_clock

#undef strdup
#undef strndup
#define malloc(...) OR_NULL(malloc, __VA_ARGS__)
#define calloc(...) OR_NULL(calloc, __VA_ARGS__)
#define realloc(...) OR_NULL(realloc, __VA_ARGS__)
#define aligned_alloc(...) OR_NULL(aligned_alloc, __VA_ARGS__)
#define strdup(...) OR_NULL(strdup, __VA_ARGS__)
#define strndup(...) OR_NULL(strndup, __VA_ARGS__)
#define fopen(...) OR_NULL(fopen, __VA_ARGS__)
#define fdopen(...) OR_NULL(fdopen, __VA_ARGS__)
#define open_memstream(...) OR_NULL(open_memstream, __VA_ARGS__)
#define pthread_create(...) (FAILS(pthread_create) ? EAGAIN : pthread_create(__VA_ARGS__))
/* An impossible size takes the arena down the same path as a failed calloc. */
#define arena_alloc(memory, ...)                                                                   \
    (FAILS(arena_alloc) ? arena_alloc(memory, SIZE_MAX, SIZE_MAX)                                  \
                        : arena_alloc(memory, __VA_ARGS__))

#endif
