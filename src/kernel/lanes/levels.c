/* Fixed-point LLRs drawn straight from random bits, a byte each; see level_law.h. */
#include "kernel/lanes/lanes.h"
#include "spectrum/bits.h"
#include "support/hash.h"
#include "support/vector/generator.h"

#define EVERY_BYTE 0x01010101U

/* Where a draw's first 8 digits equal those of its cell's limit, 64 more decide. */
OUT_OF_LINE void settle_ties(const level_law *law, uint64_t stream, uint64_t first, uint64_t ties,
                             const uint32_t *cells, uint32_t *chosen) {
    for (; ties != 0; ties &= ties - 1) {
        const uint32_t byte = lowest_one(ties);
        const uint32_t shift = byte % 4 * 8;
        const uint32_t cell = cells[byte / 4] >> shift & 0xFFU;
        if (hash_mix(stream, 4 * first + byte) < law->fine_limits[cell]) {
            chosen[byte / 4] ^= (cell ^ law->aliases[cell]) << shift;
        }
    }
}

INLINE void draw_rows(const level_law *law, uint32_t tables, uint64_t stream, uint64_t first,
                      uint32_t n, vu *rows) {
    generator source = generator_for_frames(stream, first);
    const uint32_t to_biased = (128 - law->zero) * EVERY_BYTE;
    for (uint32_t j = 0; j < n; j++) {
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
        vu chosen = aliases ^ ((cells ^ aliases) & bytes_less(digits, limits));
        const uint64_t ties = bytes_equal(digits, limits);
        if (ties != 0) {
            const vu drawn = cells;
            rows[j] = chosen;
            settle_ties(law, stream + j, first, ties, (const uint32_t *)&drawn,
                        (uint32_t *)&rows[j]);
            chosen = rows[j];
        }
        rows[j] = (chosen + to_biased) ^ 128 * EVERY_BYTE;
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
    const float scale = job->limits.unit * 0x1p-24F;
    for (uint32_t j = 0; j < job->plan->n; j++) {
        ((vf *)llr)[j] = vf_from_int(((const vu *)levels)[j] >> 8 * block << 24) * scale;
    }
}
