/* Writes a parity-check matrix in MacKay's alist format. The file gives the matrix's size, the
 * greatest column and row weights, the weight of each column and row, and then the positions of
 * their ones. Positions count from 1, and zeros pad each line to the greatest weight. */
#include "format/mask.h"

#include <inttypes.h>

/* A matrix's columns, or its rows. */
typedef struct {
    const uint8_t *matrix;
    uint32_t count, length;
    size_t line_stride, stride;
} lines;

static uint32_t weight_of(const lines *all, uint32_t line) {
    uint32_t weight = 0;
    for (uint32_t i = 0; i < all->length; i++) {
        weight += all->matrix[line * all->line_stride + i * all->stride];
    }
    return weight;
}

static uint32_t greatest_weight(const lines *all) {
    uint32_t greatest = 0;
    for (uint32_t line = 0; line < all->count; line++) {
        const uint32_t weight = weight_of(all, line);
        greatest = MAX(greatest, weight);
    }
    return greatest;
}

static void write_weights(FILE *out, const lines *all) {
    for (uint32_t line = 0; line < all->count; line++) {
        fprintf(out, "%s%" PRIu32, line ? " " : "", weight_of(all, line));
    }
    fputc('\n', out);
}

static void write_ones(FILE *out, const lines *all, uint32_t greatest) {
    for (uint32_t line = 0; line < all->count; line++) {
        for (uint32_t written = 0, i = 0; written < greatest; written++, i++) {
            while (i < all->length && !all->matrix[line * all->line_stride + i * all->stride]) {
                i++;
            }
            if (i < all->length || written == 0) {
                fprintf(out, "%s%" PRIu32, written ? " " : "", i < all->length ? i + 1 : 0);
            } else { /* Most of a large file is padding. */
                putc_unlocked(' ', out);
                putc_unlocked('0', out);
            }
        }
        fputc('\n', out);
    }
}

void alist_write(FILE *out, const uint8_t *matrix, uint32_t rows, uint32_t columns) {
    const lines down = {matrix, columns, rows, 1, columns};
    const lines across = {matrix, rows, columns, columns, 1};
    const uint32_t greatest[] = {greatest_weight(&down), greatest_weight(&across)};
    fprintf(out, "%" PRIu32 " %" PRIu32 "\n%" PRIu32 " %" PRIu32 "\n", columns, rows, greatest[0],
            greatest[1]);
    write_weights(out, &down);
    write_weights(out, &across);
    write_ones(out, &down, greatest[0]);
    write_ones(out, &across, greatest[1]);
}
