#include "kernel/plan.h"

#include "support/hash.h"

#include <string.h>

code_plan plan_allocate(uint32_t n, arena *memory) {
    code_plan plan = {.n = n, .words = (n + 31) / 32};
    plan.kinds = arena_alloc(memory, n, 2);
    plan.information = arena_alloc(memory, plan.words, sizeof *plan.information);
    plan.message = arena_alloc(memory, plan.words, sizeof *plan.message);
    plan.checks = arena_alloc(memory, plan.words, 32 * sizeof *plan.checks);
    return plan;
}

/* The information bits, read as a polynomial, must be a multiple of the CRC's. The bit that is d
 * places from the end adds x^d to the remainder, and row r collects the coefficient of x^r. */
static void set_checks(code_plan *plan, const polarcons_code *code, const uint8_t *mask) {
    memset(plan->checks, 0, sizeof *plan->checks * plan->crc_bits * plan->words);
    uint32_t power = 1;
    uint32_t place = 0;
    for (uint32_t i = plan->n; i-- > 0;) {
        const uint32_t column = code->mask[i] ? power : (uint32_t)hash_mix(power, i);
        for (uint32_t r = 0; mask[i] && r < plan->crc_bits; r++) {
            plan->checks[r * plan->words + i / 32] |= (column >> r & 1U) * packed_bit(i);
        }
        if (!code->mask[i]) {
            continue;
        }
        if (place < plan->crc_bits) {
            plan->crc_position[place++] = i;
            plan->message[i / 32] &= ~packed_bit(i);
        }
        power = crc_shift(power, 0, code->shape.crc_polynomial, plan->crc_bits);
    }
}

void plan_set(code_plan *plan, const polarcons_code *code, const uint8_t *mask) {
    memset(plan->information, 0, sizeof *plan->information * plan->words);
    for (uint32_t i = 0; i < plan->n; i++) {
        plan->kinds[plan->n + i] = mask[i] ? NODE_FREE : NODE_FROZEN;
        plan->information[i / 32] |= mask[i] ? packed_bit(i) : 0;
    }
    for (uint32_t node = plan->n - 1; node > 0; node--) {
        const uint8_t left = plan->kinds[2 * node];
        plan->kinds[node] = left == plan->kinds[2 * node + 1] ? left : NODE_MIXED;
    }
    memcpy(plan->message, plan->information, sizeof *plan->message * plan->words);
    plan->crc_bits = code->shape.crc_bits;
    if (plan->crc_bits > 0) {
        set_checks(plan, code, mask);
    }
}
