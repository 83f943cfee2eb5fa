/* A mask and its CRC, laid out for the kernel. */
#ifndef POLARCONS_KERNEL_PLAN_H
#define POLARCONS_KERNEL_PLAN_H

#include "code/code.h"
#include "support/arena.h"

typedef enum { NODE_FROZEN, NODE_FREE, NODE_MIXED } node_kind;

typedef struct {
    uint32_t n;
    uint32_t words;
    uint8_t *kinds;        /* [2n] node 1 is the root, the children of i are 2i and 2i + 1 */
    uint32_t *information; /* [words] the mask */
    uint32_t *message;     /* [words] the mask without the CRC */
    uint32_t crc_bits;
    uint32_t *checks;          /* [crc_bits][words] u passes if each row gives even parity */
    uint32_t crc_position[32]; /* the one CRC bit that each row covers */
} code_plan;

/* Room for any mask of length n; check the arena for failure. */
code_plan plan_allocate(uint32_t n, arena *memory);

/* Lays out `mask` under the CRC of `code`. With the code's own mask this is the code itself.
 * A real CRC changes throughout when one bit is added or frozen. Here the code's bits keep their
 * checks and other bits get pseudo-random ones, so that a smaller mask always gives a subcode. */
void plan_set(code_plan *plan, const polarcons_code *code, const uint8_t *mask);

/* One byte a bit, 1 for information. */
static inline const uint8_t *plan_mask(const code_plan *plan) {
    return plan->kinds + plan->n;
}

/* Where bit i lies in word i / 32. */
static inline uint32_t packed_bit(uint32_t i) {
    return 0x80000000U >> (i % 32);
}

#endif
