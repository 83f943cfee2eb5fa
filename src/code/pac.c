/* The convolution of a PAC code: u_i = v_i + the sum over j >= 1 of g_j v_(i-j). */
#include "code/coding.h"

#include <string.h>

typedef struct {
    uint32_t count;
    uint32_t delays[32]; /* the j >= 1 with g_j = 1 */
} taps;

uint32_t pac_taps(const coding_stage *coding) {
    uint32_t rest = coding->pac_polynomial;
    while (rest != 0 && rest < packed_bit(0)) {
        rest <<= 1;
    }
    return rest;
}

static taps taps_of(const coding_stage *coding) {
    const uint32_t rest = pac_taps(coding);
    taps g = {0};
    for (uint32_t j = 1; j < 32; j++) {
        if (rest & packed_bit(j)) {
            g.delays[g.count++] = j;
        }
    }
    return g;
}

static uint8_t echo(const taps *g, const uint8_t *v, uint32_t i) {
    uint8_t sum = 0;
    for (uint32_t t = 0; t < g->count && g->delays[t] <= i; t++) {
        sum ^= v[i - g->delays[t]];
    }
    return sum;
}

void pac_convolve(const coding_stage *coding, uint8_t *bits) {
    const taps g = taps_of(coding);
    for (uint32_t i = coding->n; i-- > 0;) {
        bits[i] = coding->shortened[i] ? 0 : bits[i] ^ echo(&g, bits, i);
    }
}

/* `echoes` holds what the bits so far add to the coming ones, the next on top. */
void pac_deconvolve(const coding_stage *coding, uint8_t *bits) {
    const uint32_t delayed = pac_taps(coding) << 1;
    const uint8_t *mask = coding->mask;
    uint32_t echoes = 0;
    for (uint32_t i = 0, n = coding->n; i < n; i++) {
        const uint32_t bit = (bits[i] ^ echoes >> 31) & mask[i];
        echoes = echoes << 1 ^ (delayed & (0 - bit));
        bits[i] = (uint8_t)bit;
    }
}

/* The transpose of pac_deconvolve. */
void pac_deconvolve_columns(const coding_stage *coding, const uint8_t *mask, uint32_t *columns) {
    const taps g = taps_of(coding);
    for (uint32_t i = coding->n; i-- > 0;) {
        for (uint32_t t = 0; mask[i] && t < g.count && g.delays[t] <= i; t++) {
            columns[i - g.delays[t]] ^= columns[i];
        }
    }
}

/* Derives the parity rows by running pac_deconvolve symbolically. `scratch` holds the last 32 bits
 * of v, each as a sum of bits of u. */
void pac_rows(const coding_stage *coding, const uint8_t *mask, uint32_t *scratch, row_set *rows) {
    const taps g = taps_of(coding);
    const uint32_t words = rows->words;
    for (uint32_t i = 0; i < coding->n; i++) {
        uint32_t *v = memset(scratch + i % 32 * words, 0, sizeof *scratch * words);
        uint32_t *sum = mask[i] ? v : rows_draft(rows);
        for (uint32_t t = 0; t < g.count && g.delays[t] <= i; t++) {
            packed_add(sum, scratch + (i - g.delays[t]) % 32 * words, i / 32 + 1);
        }
        if (mask[i]) {
            packed_toggle(v, i);
        } else if (!coding->shortened[i]) {
            rows_keep_draft(rows, i);
        }
    }
}
