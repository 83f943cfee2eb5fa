/* Bytes that grow. Start from all zeros, and free `bytes` when done. */
#ifndef POLARCONS_FORMAT_TEXT_BYTE_STRING_H
#define POLARCONS_FORMAT_TEXT_BYTE_STRING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
} byte_string;

/* Makes room for `extra` more bytes and a terminator. False when memory runs out. */
bool byte_string_reserve(byte_string *string, size_t extra);

#endif
