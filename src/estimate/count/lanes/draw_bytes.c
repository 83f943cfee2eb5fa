/* Draws fixed-point LLRs straight from random bits, a byte each; see ../quantised_law.c. */
#include "estimate/count/bytes.h"
#include "simd/generator.h"
#include "support/digits.h"
#include "support/hash.h"

#define EVERY_BYTE 0x01010101U

/* A draw is tied if its first 8 binary digits equal those of its cell's limit. Testing each row for
 * ties would often be mispredicted, so the tied rows among STRIPE rows are collected and settled
 * together. */
enum { STRIPE = 64 };
typedef struct {
    vu cells[STRIPE];
    uint64_t bytes[STRIPE];
    uint32_t rows[STRIPE];
} tied_rows;

/* Settles each tied draw by comparing 64 more random digits with the rest of the limit. */
OUT_OF_LINE void settle_ties(const quantised_law *law, uint64_t stream, uint64_t first,
                             const tied_rows *tied, uint32_t count, vu *rows) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *cells = (const uint32_t *)&tied->cells[i];
        uint32_t *values = (uint32_t *)&rows[tied->rows[i]];
        for (uint64_t bytes = tied->bytes[i]; bytes != 0; bytes &= bytes - 1) {
            const uint32_t byte = lowest_one(bytes);
            const uint32_t shift = byte % 4 * 8;
            const uint32_t cell = cells[byte / 4] >> shift & 0xFFU;
            const uint32_t change = (cell - law->zero) ^ (law->aliases[cell] - law->zero);
            const bool own =
                hash_mix(stream + tied->rows[i], 4 * first + byte) < law->fine_limits[cell];
            values[byte / 4] ^= (change & 0xFFU) * own << shift;
        }
    }
}

INLINE void draw_rows(const quantised_law *restrict law, uint32_t tables, uint64_t stream,
                      uint64_t first, uint32_t n, vu *restrict rows) {
    generator source = generator_for_frames(stream, first);
    const uint32_t to_biased = (128 - law->zero) * EVERY_BYTE;
    tied_rows tied;
    for (uint32_t start = 0; start < n; start += STRIPE) {
        uint32_t count = 0;
        for (uint32_t j = start; j < MIN(n, start + STRIPE); j++) {
            const vu cells = random_bits(&source) & (16 * tables - 1) * EVERY_BYTE;
            const vu digits = random_bits(&source);
            vu limits = vu_splat(0);
            vu aliases = limits;
            UNROLL
            for (uint32_t t = 0; t < tables; t++) {
                const vu index = cells ^ 16 * t * EVERY_BYTE;
                limits |= bytes_lookup(law->limits + 16 * t, index);
                aliases |= bytes_lookup(law->aliases + 16 * t, index);
            }
            const vu chosen = aliases ^ ((cells ^ aliases) & bytes_less(digits, limits));
            rows[j] = (chosen + to_biased) ^ 128 * EVERY_BYTE;
            const uint64_t bytes = bytes_equal(digits, limits);
            tied.cells[count] = cells;
            tied.bytes[count] = bytes;
            tied.rows[count] = j;
            count += bytes != 0;
        }
        settle_ties(law, stream, first, &tied, count, rows);
    }
}

void ISA_NAME(quantised_draw)(const quantised_law *law, uint64_t stream, uint64_t first, uint32_t n,
                              uint32_t *values) {
    enum { USUAL_TABLES = 4 }; /* for the default bit widths; a constant lets the loop unroll */
    if (law->cells == 16 * USUAL_TABLES) {
        draw_rows(law, USUAL_TABLES, stream, first, n, (vu *)values);
    } else {
        draw_rows(law, law->cells / 16, stream, first, n, (vu *)values);
    }
}
