#include "format/text/text.h"

#include "support/common.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define NO_CONVERTER ((iconv_t)-1) /* NOLINT: iconv_open's own value */

size_t text_character(const char *bytes, uint32_t *character) {
    *character = (unsigned char)*bytes;
    iconv_t converter = *character >= 0x80 ? iconv_open("WCHAR_T", "UTF-8") : NO_CONVERTER;
    if (converter == NO_CONVERTER) {
        return *character < 0x80;
    }
    wchar_t wide = 0;
    char *from = (char *)bytes;
    char *to = (char *)&wide;
    size_t left = strnlen(bytes, 4);
    size_t room = sizeof wide;
    (void)iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    *character = (uint32_t)wide;
    return room == 0 && *character <= 0x10FFFF ? (size_t)(from - bytes) : 0;
}

/* Makes room for `extra` more bytes and a terminator. False when memory runs out. */
static bool reserve(byte_string *string, size_t extra) {
    const size_t needed = string->size + extra + 1;
    if (needed <= string->capacity) {
        return true;
    }
    const size_t capacity = needed + string->capacity / 2;
    char *bytes = realloc(string->bytes, capacity);
    if (bytes) {
        *string = (byte_string){bytes, string->size, capacity};
    }
    return bytes != NULL;
}

/* Word processors, web pages and East Asian input methods put look-alikes in place of ASCII
 * characters. Returns the ASCII form of the character at *at, or 0 for an invisible one, and
 * advances *at. `left` is the number of bytes that remain. */
static char plain_form(const char **at, size_t left) {
    static const struct {
        const char *bytes;
        char plain;
    } forms[] = {{"\f", ' '},        {"\v", ' '},        {"\r", '\n'},       {"\x1A", 0},
                 {u8"\u00A0", ' '},  {u8"\u2009", ' '},  {u8"\u202F", ' '},  {u8"\u3000", ' '},
                 {u8"\u2013", '-'},  {u8"\u2212", '-'},  {u8"\u2018", '\''}, {u8"\u2019", '\''},
                 {u8"\u201C", '\''}, {u8"\u201D", '\''}, {u8"\u2028", '\n'}, {u8"\u200B", 0},
                 {u8"\uFEFF", 0}};
    const unsigned char *bytes = (const unsigned char *)*at;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const size_t length = strlen(forms[i].bytes);
        if (length <= left && memcmp(bytes, forms[i].bytes, length) == 0) {
            *at += length;
            return forms[i].plain;
        }
    }
    /* U+FF01 to U+FF5E are ASCII in full width. */
    const int wide = left >= 3 && bytes[0] == 0xEF ? (bytes[1] - 0xBC) * 64 + bytes[2] - 0x80 : 0;
    if (wide >= 1 && wide <= 0x5E) {
        *at += 3;
        return (char)(wide + ' ');
    }
    return *(*at)++;
}

/* `from` may lie in the text's own spare room. */
static bool append_plain(text_decoder *decoder, const char *from, const char *end,
                         byte_string *text, problem *why) {
    while (from < end) {
        const unsigned char raw = (unsigned char)*from;
        if (raw < ' ' && (raw == 0 || !strchr("\t\n\v\f\r\x1A", raw))) {
            return REJECT(
                why,
                "line %zu: byte 0x%02X belongs to a binary file; save the data as text, in UTF-8",
                decoder->lines_ended + 1, raw);
        }
        const char plain =
            (char)(raw >= ' ' && raw < 0x80 ? *from++ : plain_form(&from, (size_t)(end - from)));
        if (plain != 0 && !(decoder->after_return && raw == '\n')) {
            text->bytes[text->size++] = plain;
            decoder->lines_ended += plain == '\n';
        }
        decoder->after_return = raw == '\r';
    }
    return true;
}

/* Converts the pending bytes, except for a last character that may be incomplete. */
static bool convert(text_decoder *decoder, bool last, byte_string *text, problem *why) {
    char *from = decoder->pending.bytes;
    size_t left = decoder->pending.size;
    if (!decoder->has_begun && left >= 2) {
        decoder->has_begun = true;
        if (memcmp(from, "\xFF\xFE", 2) == 0 || memcmp(from, "\xFE\xFF", 2) == 0) {
            decoder->converter = iconv_open("UTF-8", "UTF-16");
            decoder->is_utf16 = decoder->converter != NO_CONVERTER;
        }
    }
    const char *start = from;
    char *end = from + left;
    if (decoder->is_utf16) {
        size_t room = 2 * left;
        start = end = text->bytes + text->size;
        if (iconv(decoder->converter, &from, &left, &end, &room) == (size_t)-1 &&
            (last || errno != EINVAL)) {
            return REJECT(why, "this UTF-16 text is damaged; save the data again, in UTF-8");
        }
    } else {
        while (!last && end > start && (!decoder->has_begun || (end[-1] & 0x80))) {
            end--;
        }
        left -= (size_t)(end - start);
        from = end;
    }
    const bool sound = append_plain(decoder, start, end, text, why);
    memmove(decoder->pending.bytes, from, left);
    decoder->pending.size = left;
    return sound;
}

bool text_feed(text_decoder *decoder, const void *bytes, size_t size, bool last, byte_string *text,
               problem *why) {
    byte_string *pending = &decoder->pending;
    bool sound = (reserve(pending, size) && reserve(text, 2 * (pending->size + size))) ||
                 reject_for_memory(why);
    if (sound) {
        memcpy(pending->bytes + pending->size, bytes, size);
        pending->size += size;
        sound = convert(decoder, last, text, why);
        text->bytes[text->size] = '\0';
    }
    if (last || !sound) {
        free(pending->bytes);
        if (decoder->is_utf16) {
            iconv_close(decoder->converter);
        }
        *decoder = (text_decoder){.lines_ended = 0};
    }
    return sound;
}
