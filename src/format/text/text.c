#include "format/text/text.h"

#include "support/common.h"

#include <stdlib.h>
#include <string.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD, DOS_END_OF_FILE = 0x1A };

static size_t utf8_length(uint8_t lead) {
    if (lead < 0xC2 || lead > 0xF4) {
        return 1;
    }
    return 2U + (lead >= 0xE0) + (lead >= 0xF0);
}

static bool is_surrogate(uint32_t character) {
    return character >= 0xD800 && character <= 0xDFFF;
}

size_t text_character(const uint8_t *bytes, size_t size, uint32_t *character) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = utf8_length(bytes[0]);
    *character = bytes[0];
    if (length == 1 || length > size) {
        return bytes[0] < 0x80;
    }
    uint32_t value = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < least[length] || value > 0x10FFFF || is_surrogate(value)) {
        return 0;
    }
    *character = value;
    return length;
}

/* What word processors and web pages put in place of plain characters; 0 for invisible ones. */
static uint32_t plain_form(uint32_t character) {
    static const uint32_t forms[][2] = {
        {'\f', ' '},    {'\v', ' '},    {0xA0, ' '},   {0x2009, ' '},  {0x202F, ' '},
        {0x3000, ' '},  {0x2013, '-'},  {0x2212, '-'}, {0x2018, '\''}, {0x2019, '\''},
        {0x201C, '\''}, {0x201D, '\''}, {'\r', '\n'},  {0x2028, '\n'}, {DOS_END_OF_FILE, 0},
        {0x200B, 0},    {0xFEFF, 0}};
    const bool is_plain = character >= ' ' && character < 0x80; /* as nearly all are */
    for (size_t i = 0; !is_plain && i < COUNT_OF(forms); i++) {
        if (character == forms[i][0]) {
            return forms[i][1];
        }
    }
    /* East Asian input methods type ASCII in full width. */
    return character >= 0xFF01 && character <= 0xFF5E ? character - 0xFEE0 : character;
}

static bool append(text_decoder *decoder, uint32_t raw, byte_string *text, problem *why) {
    const bool line_already_ended = decoder->after_return && raw == '\n';
    decoder->after_return = raw == '\r';
    const uint32_t character = plain_form(raw);
    if (line_already_ended || (character == 0 && raw != 0)) {
        return true;
    }
    if (character < ' ' && character != '\n' && character != '\t') {
        return REJECT(why, "line %zu: byte 0x%02X belongs to a binary file; save the data as text",
                      decoder->lines_ended + 1, (unsigned)character);
    }
    decoder->lines_ended += character == '\n';
    if (character < 0x80) {
        text->bytes[text->size++] = (char)character;
        return true;
    }
    /* No value is spelt beyond the basic plane, so such characters need not survive. */
    if (character < 0x800) {
        text->bytes[text->size++] = (char)(0xC0 | character >> 6);
    } else if (character > 0xFFFF || is_surrogate(character)) {
        text->bytes[text->size++] = '?';
        return true;
    } else {
        text->bytes[text->size++] = (char)(0xE0 | character >> 12);
        text->bytes[text->size++] = (char)(0x80 | (character >> 6 & 0x3F));
    }
    text->bytes[text->size++] = (char)(0x80 | (character & 0x3F));
    return true;
}

/* Without a byte-order mark, UTF-16 shows in the zero byte of its first character. */
static text_encoding detect_encoding(const uint8_t start[2]) {
    if ((start[0] == 0xFF && start[1] == 0xFE) || (start[0] != 0 && start[1] == 0)) {
        return TEXT_UTF16_LITTLE;
    }
    if ((start[0] == 0xFE && start[1] == 0xFF) || (start[0] == 0 && start[1] != 0)) {
        return TEXT_UTF16_BIG;
    }
    return TEXT_UTF8;
}

/* The number of pending bytes that make the next character, or 0 to wait for more. */
static size_t next_character(text_decoder *decoder, bool last, uint32_t *character) {
    const uint8_t *pending = decoder->pending;
    if (decoder->encoding == TEXT_UNDECIDED) {
        if (decoder->pending_size < 2 && !last) {
            return 0;
        }
        decoder->encoding = decoder->pending_size < 2 ? TEXT_UTF8 : detect_encoding(pending);
    }
    if (decoder->encoding == TEXT_UTF8) {
        if (decoder->pending_size < utf8_length(pending[0]) && !last) {
            return 0;
        }
        /* A byte that is not UTF-8 comes from a legacy code page, and reads as Latin-1. */
        const size_t length = text_character(pending, decoder->pending_size, character);
        return length ? length : 1;
    }
    if (decoder->pending_size < 2) {
        *character = REPLACEMENT_CHARACTER;
        return last;
    }
    const bool big = decoder->encoding == TEXT_UTF16_BIG;
    *character = (uint32_t)pending[!big] << 8 | pending[big];
    return 2;
}

static bool drain(text_decoder *decoder, bool last, byte_string *text, problem *why) {
    while (decoder->pending_size > 0) {
        uint32_t character = 0;
        const size_t used = next_character(decoder, last, &character);
        if (used == 0) {
            break;
        }
        decoder->pending_size -= used;
        memmove(decoder->pending, decoder->pending + used, decoder->pending_size);
        if (!append(decoder, character, text, why)) {
            return false;
        }
    }
    return true;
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

bool text_feed(text_decoder *decoder, const void *bytes, size_t size, bool last, byte_string *text,
               problem *why) {
    if (!reserve(text, 2 * (size + sizeof decoder->pending))) {
        return reject_for_memory(why);
    }
    bool sound = true;
    for (size_t i = 0; i < size && sound; i++) {
        const uint8_t byte = ((const uint8_t *)bytes)[i];
        if (decoder->encoding == TEXT_UTF8 && decoder->pending_size == 0 && byte < 0x80) {
            sound = append(decoder, byte, text, why);
        } else {
            decoder->pending[decoder->pending_size++] = byte;
            sound = drain(decoder, false, text, why);
        }
    }
    sound = sound && drain(decoder, last, text, why);
    text->bytes[text->size] = '\0';
    return sound;
}
