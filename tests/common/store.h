/* A checkpoint in memory, and a progress callback that cancels at a given call. */
#ifndef POLARCONS_TESTS_STORE_H
#define POLARCONS_TESTS_STORE_H

#include "check.h"

#include <string.h>

typedef struct {
    unsigned char bytes[1 << 19];
    size_t size;
    uint32_t calls, cancel_at;
} store;

static inline bool keep(void *context, const void *bytes, size_t size) {
    store *s = context;
    REQUIRE(size <= sizeof s->bytes);
    memcpy(s->bytes, bytes, size);
    s->size = size;
    return true;
}

static inline bool count_calls(void *context, const char *stage, double done) {
    store *s = context;
    CHECK(stage[0] != '\0' && done >= 0 && done <= 1);
    return ++s->calls != s->cancel_at;
}

#endif
