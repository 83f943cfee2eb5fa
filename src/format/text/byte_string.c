#include "format/text/byte_string.h"

#include <stdlib.h>

bool byte_string_reserve(byte_string *string, size_t extra) {
    const size_t needed = string->size + extra + 1;
    if (needed <= string->capacity) {
        return true;
    }
    const size_t capacity = needed + string->capacity / 2;
    char *bytes = realloc(string->bytes, capacity);
    if (!bytes) {
        return false;
    }
    string->bytes = bytes;
    string->capacity = capacity;
    return true;
}
