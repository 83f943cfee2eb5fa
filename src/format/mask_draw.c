#include "format/mask.h"

#include <inttypes.h>

enum { MAX_COLUMNS = 64, MAX_ROWS = 32, USUAL_ROWS = 8, MAX_LISTED = 64 };

static char symbol(const uint8_t *mask, const uint8_t *parity, const uint8_t *reference,
                   uint32_t first, uint32_t count) {
    bool gained = false;
    bool lost = false;
    for (uint32_t i = first; reference && i < first + count; i++) {
        gained = gained || mask[i] > reference[i];
        lost = lost || mask[i] < reference[i];
    }
    if (gained || lost) {
        return "+-*"[gained + 2 * lost - 1];
    }
    if (parity && mask_weight(parity + first, count) > 0) {
        return 'p';
    }
    const uint32_t ones = mask_weight(mask + first, count);
    return "#:."[(ones > 0) + (ones == count)];
}

static void list_differences(FILE *out, const char *label, const uint8_t *has, const uint8_t *lacks,
                             uint32_t length) {
    uint32_t count = 0;
    fputs(label, out);
    for (uint32_t i = 0; i < length; i++) {
        if (has[i] > lacks[i] && count++ < MAX_LISTED) {
            fprintf(out, " %" PRIu32, i);
        }
    }
    if (count > MAX_LISTED) {
        fprintf(out, " and %" PRIu32 " more", count - MAX_LISTED);
    }
    fputs(count ? "\n" : " none\n", out);
}

void mask_draw(FILE *out, const uint8_t *mask, const uint8_t *parity, const uint8_t *reference,
               uint32_t length, uint32_t levels) {
    uint32_t height = 1;
    while ((height < USUAL_ROWS && 4 * height * height <= length) ||
           length / height > MAX_COLUMNS) {
        height *= 2;
    }
    const uint32_t per_symbol = height > MAX_ROWS ? height / MAX_ROWS : 1;
    for (uint32_t offset = 0; offset < height; offset += per_symbol) {
        fputs("  ", out);
        for (uint32_t column = 0; column < length; column += height) {
            fputs(column > 0 && column % (length / levels) == 0 ? " | " : "", out);
            fputc(symbol(mask, parity, reference, column + offset, per_symbol), out);
        }
        fputc('\n', out);
    }
    fprintf(out,
            "  # frozen, %s. information; bit 0 is top left, and a column runs down %" PRIu32
            " bit%s\n",
            parity ? "p parity, " : "", height, height == 1 ? "" : "s");
    if (levels > 1) {
        fputs("  | parts the levels; level 0, the weakest, is on the left\n", out);
    }
    if (per_symbol > 1) {
        fprintf(out, "  a character covers %" PRIu32 " bits; : has both kinds%s\n", per_symbol,
                reference ? ", * differs both ways" : "");
    }
    if (reference) {
        list_differences(out, "  + information only here:", mask, reference, length);
        list_differences(out, "  - frozen only here:", reference, mask, length);
    }
}
