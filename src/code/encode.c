/* Takes a message through the three stages, and reads it back. The encoder follows the definitions
 * and does not use the model of model.h, so that each can be tested against the other. */
#include "code/code.h"

#include <stdlib.h>
#include <string.h>

void code_place_message(const polarcons_code *code, const uint8_t *message, uint8_t *u) {
    framing_spread(&code->framing, message, code->coding.mask, code->coding.n, u);
    coding_complete(&code->coding, u);
}

void code_add_constant(const polarcons_code *code, uint8_t *u) {
    framing_add_constant(&code->framing, code->coding.mask, code->coding.n, u);
}

void code_read_message(const polarcons_code *code, uint8_t *u, uint8_t *message) {
    coding_extract(&code->coding, u);
    framing_gather(&code->framing, u, code->coding.mask, code->coding.n, message);
}

void code_encode(const polarcons_code *code, const uint8_t *message, uint8_t *word,
                 uint8_t *transmitted) {
    const uint32_t length = code->coding.length;
    const uint32_t *pattern = code->coding.pattern;
    for (uint32_t index = 0; index < code->framing.segments; index++, transmitted += length) {
        code_place_message(code_segment(code, index), message + code_message_start(code, index),
                           word);
        code_add_constant(code, word);
        coding_transform(&code->coding, word);
        for (uint32_t i = 0; i < length; i++) {
            transmitted[i] = word[pattern[i]];
        }
    }
    /* The bits that belong to no segment are sent as 0. */
    memset(transmitted, 0, code->shape.length % code->framing.segments);
}

bool are_bits(const uint8_t *bytes, size_t count) {
    uint8_t any = 0;
    for (size_t i = 0; i < count; i++) {
        any |= bytes[i];
    }
    return any <= 1;
}

polarcons_status polarcons_code_encode(const polarcons_code *code, const uint8_t *message,
                                       uint8_t *transmitted) {
    if (code == NULL || transmitted == NULL || (message == NULL && code->shape.message_bits > 0) ||
        !are_bits(message, code->shape.message_bits)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    uint8_t *word = calloc(code->coding.n, 1);
    if (word == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    code_encode(code, message != NULL ? message : word, word, transmitted);
    free(word);
    return POLARCONS_OK;
}

polarcons_status polarcons_code_modulate(const polarcons_code *code, const uint8_t *transmitted,
                                         float *symbols) {
    if (code == NULL || transmitted == NULL || symbols == NULL ||
        !are_bits(transmitted, code->shape.length)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    mapping_modulate(&code->mapping, transmitted, code->shape.length, symbols);
    return POLARCONS_OK;
}
