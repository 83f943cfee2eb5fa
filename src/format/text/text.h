/* The one place where bytes become text. The parsers behind it see valid UTF-8 with \n line
 * ends and no NUL, whatever program saved the file. */
#ifndef POLARCONS_FORMAT_TEXT_TEXT_H
#define POLARCONS_FORMAT_TEXT_TEXT_H

#include "support/phrase.h"

#include <stddef.h>
#include <stdint.h>

#define TEXT_MAX_BYTES ((size_t)64 << 20)

/* Bytes that grow. Start from all zeros, and free `bytes` when done. */
typedef struct {
    char *bytes;
    size_t size, capacity;
} byte_string;

typedef enum { TEXT_UNDECIDED = 0, TEXT_UTF8, TEXT_UTF16_LITTLE, TEXT_UTF16_BIG } text_encoding;

/* Start from all zeros. */
typedef struct {
    text_encoding encoding;
    uint8_t pending[4]; /* a character that is not yet complete */
    size_t pending_size;
    size_t lines_ended;
    bool after_return;
} text_decoder;

/* Appends the text of a stream's next piece to `text`, and terminates it. */
bool text_feed(text_decoder *decoder, const void *bytes, size_t size, bool last, byte_string *text,
               problem *why);

/* The length of the valid UTF-8 character that starts `bytes`, or 0 if there is none. */
size_t text_character(const uint8_t *bytes, size_t size, uint32_t *character);

#endif
