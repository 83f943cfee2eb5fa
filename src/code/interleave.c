/* The order in which the rate-matched bits are sent. */
#include "code/rate_match.h"

#include <string.h>

/* TS 38.212, 5.4.1.3: the bits fill a triangle by rows, and leave it by columns. */
static void read_triangle(const uint32_t *rows, uint32_t length, uint32_t *pattern) {
    uint32_t side = 0;
    while (side * (side + 1) / 2 < length) {
        side++;
    }
    for (uint32_t column = 0, sent = 0; column < side; column++) {
        for (uint32_t row = 0, k = column; row < side - column && k < length; k += side - row++) {
            pattern[sent++] = rows[k];
        }
    }
}

static void read_blocks(const uint32_t *blocks, uint32_t length, uint32_t digits,
                        uint32_t *pattern) {
    for (uint32_t level = digits; level-- > 0;) {
        for (uint32_t j = 0; j < length / digits; j++) {
            pattern[digit_place(digits, false, length, j, level)] = *blocks++;
        }
    }
}

polarcons_status pattern_interleave(polarcons_code *code, polarcons_interleaver interleaver) {
    if (interleaver <= POLARCONS_INTERLEAVE_NONE) {
        return POLARCONS_OK;
    }
    const uint32_t length = code->shape.length;
    arena memory = {0};
    uint32_t *before = arena_alloc(&memory, length, sizeof *before);
    if (before == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    memcpy(before, code->pattern, sizeof *before * length);
    if (interleaver == POLARCONS_INTERLEAVE_TRIANGLE) {
        read_triangle(before, length, code->pattern);
    } else {
        read_blocks(before, length, label_digits(code->shape.modulation), code->pattern);
    }
    return arena_finish(&memory, POLARCONS_OK);
}
