/* Fixed-point LLRs drawn straight from random bits, a byte each; see level_law.h. */
#include "decoder/lanes/packed.h"
#include "simd/generator.h"
#include "support/digits.h"
#include "support/hash.h"

#define EVERY_BYTE 0x01010101U

/* The rows of a stripe in which some draw's first 8 digits equal those of its cell's limit. A
 * branch for each would often be mispredicted, so they are settled together. */
enum { LEVEL_STRIPE = 64 };
typedef struct {
    vu cells[LEVEL_STRIPE];
    uint64_t bytes[LEVEL_STRIPE];
    uint32_t rows[LEVEL_STRIPE];
} tied_rows;

/* 64 more digits decide. */
OUT_OF_LINE void settle_ties(const level_law *law, uint64_t stream, uint64_t first,
                             const tied_rows *tied, uint32_t count, vu *rows) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t *cells = (const uint32_t *)&tied->cells[i];
        uint32_t *levels = (uint32_t *)&rows[tied->rows[i]];
        for (uint64_t bytes = tied->bytes[i]; bytes != 0; bytes &= bytes - 1) {
            const uint32_t byte = lowest_one(bytes);
            const uint32_t shift = byte % 4 * 8;
            const uint32_t cell = cells[byte / 4] >> shift & 0xFFU;
            const uint32_t change = (cell - law->zero) ^ (law->aliases[cell] - law->zero);
            const bool own =
                hash_mix(stream + tied->rows[i], 4 * first + byte) < law->fine_limits[cell];
            levels[byte / 4] ^= (change & 0xFFU) * own << shift;
        }
    }
}

INLINE void draw_rows(const level_law *restrict law, uint32_t tables, uint64_t stream,
                      uint64_t first, uint32_t n, vu *restrict rows) {
    generator source = generator_for_frames(stream, first);
    const uint32_t to_biased = (128 - law->zero) * EVERY_BYTE;
    tied_rows tied;
    for (uint32_t start = 0; start < n; start += LEVEL_STRIPE) {
        uint32_t count = 0;
        for (uint32_t j = start; j < MIN(n, start + LEVEL_STRIPE); j++) {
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

void ISA_NAME(draw_levels)(const level_law *law, uint64_t stream, uint64_t first, uint32_t n,
                           uint32_t *levels) {
    enum { USUAL_TABLES = 4 }; /* of the default widths; a constant lets that loop unroll */
    if (law->cells == 16 * USUAL_TABLES) {
        draw_rows(law, USUAL_TABLES, stream, first, n, (vu *)levels);
    } else {
        draw_rows(law, law->cells / 16, stream, first, n, (vu *)levels);
    }
}

void ISA_NAME(unpack_levels)(const decode_job *job, const uint32_t *levels, uint32_t block,
                             float *llr) {
    const uint32_t n = job->plan->n;
    if (job->takes_integers) {
        vu *integers = job->integers;
        UNROLL
        for (uint32_t j = 0; j < n; j++) {
            integers[j] = ((((const vu *)levels)[j] >> 8 * block & 0xFFU) ^ 0x80U) - 0x80U;
        }
        return;
    }
    const float scale = job->limits.unit * 0x1p-24F;
    UNROLL
    for (uint32_t j = 0; j < n; j++) {
        ((vf *)llr)[j] = vf_from_int(((const vu *)levels)[j] >> 8 * block << 24) * scale;
    }
}
