/* The numbers are those of clauses of TS 38.212. */
#include "code/nr/chain.h"

#include "code/parity.h"
#include "code/rate_match.h"
#include "support/digits.h"

#include <string.h>

enum { PARITY_BITS = 3, PARITY_PERIOD = 5, MOST_BITS_WITH_PARITY = 25 };
/* With more spare bits than this, one parity bit takes a light row. */
enum { ROOM_FOR_A_LIGHT_ROW = 189 };

/* Table 5.3.1.1-1. */
static const uint8_t CRC_INTERLEAVER[MOST_INTERLEAVED_BITS] = {
    0,   2,   4,   7,   9,   14,  19,  20,  24,  25,  26,  28,  31,  34,  42,  45,  49,  50,  51,
    53,  54,  56,  58,  59,  61,  62,  65,  66,  67,  69,  70,  71,  72,  76,  77,  81,  82,  83,
    87,  88,  89,  91,  93,  95,  98,  101, 104, 106, 108, 110, 111, 113, 115, 118, 119, 120, 122,
    123, 126, 127, 129, 132, 134, 138, 139, 140, 1,   3,   5,   8,   10,  15,  21,  27,  29,  32,
    35,  43,  46,  52,  55,  57,  60,  63,  68,  73,  78,  84,  90,  92,  94,  96,  99,  102, 105,
    107, 109, 112, 114, 116, 121, 124, 128, 130, 133, 135, 141, 6,   11,  16,  22,  30,  33,  36,
    44,  47,  64,  74,  79,  85,  97,  100, 103, 117, 125, 131, 136, 142, 12,  17,  23,  37,  48,
    75,  80,  86,  137, 143, 13,  18,  38,  144, 39,  145, 40,  146, 41,  147, 148, 149, 150, 151,
    152, 153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163};

/* 5.3.1.2: the `count` best bits that the rate matching leaves, best first. */
static void choose_bits(const polarcons_code *code, bit_sequence sequence, uint32_t count,
                        uint32_t *chosen) {
    for (uint32_t rank = sequence.length, found = 0; found < count && rank-- > 0;) {
        if (sequence.bits[rank] < code->n && !code->barred[sequence.bits[rank]]) {
            chosen[found++] = sequence.bits[rank];
        }
    }
}

/* 5.3.1.2 and 6.3.1.3.1: the parity bits are the three worst of those chosen, which come last. With
 * room, the best of the lightest rows takes the place of the third worst. */
static void move_light_row(uint32_t *chosen, uint32_t dimension) {
    uint32_t lightest = 0;
    for (uint32_t i = 1; i < dimension; i++) {
        lightest = count_ones(chosen[i]) < count_ones(chosen[lightest]) ? i : lightest;
    }
    const uint32_t bit = chosen[lightest];
    chosen[lightest] = chosen[dimension];
    chosen[dimension] = bit;
}

/* The cyclic register gives each the sum of the information bits a multiple of 5 before it. */
static polarcons_status add_parity_bits(polarcons_code *code, const uint32_t *bits) {
    polarcons_parity_term terms[PARITY_BITS * MOST_BITS_WITH_PARITY];
    size_t count = 0;
    for (uint32_t k = 0; k < PARITY_BITS; k++) {
        for (uint32_t source = bits[k] % PARITY_PERIOD; source < bits[k]; source += PARITY_PERIOD) {
            if (code->mask[source]) {
                terms[count++] = (polarcons_parity_term){bits[k], source};
            }
        }
    }
    return parity_adopt(code, terms, count);
}

/* 5.3.1.1. The padding of 7.3.1 is known to be 0, so its bits leave the mask. */
static void distribute_crc(polarcons_code *code, uint32_t padded_bits) {
    code_chain *chain = &code->chain;
    const uint32_t skipped = MOST_INTERLEAVED_BITS - padded_bits - code->shape.crc_bits;
    chain->padding = padded_bits - chain->payload_bits;
    uint32_t kept = 0;
    for (uint32_t i = 0, m = 0; i < code->n; i++) {
        if (!code->mask[i]) {
            continue;
        }
        while (CRC_INTERLEAVER[m] < skipped) {
            m++;
        }
        const uint32_t place = CRC_INTERLEAVER[m++] - skipped;
        code->mask[i] = place < chain->payload_bits || place >= padded_bits;
        if (code->mask[i]) {
            chain->places[kept++] = (uint8_t)place;
        }
    }
}

/* 5.2.1 puts a 0 before an odd payload. That is the first segment's first information bit. */
static polarcons_status freeze_filler(polarcons_code *code) {
    polarcons_code *first = NULL;
    TRY(code_clone(code, &first));
    uint32_t filler = 0;
    while (!first->mask[filler]) {
        filler++;
    }
    first->mask[filler] = 0;
    code_set_mask(first, first->mask);
    code->first_segment = first;
    return POLARCONS_OK;
}

polarcons_status chain_create(const polarcons_shape *shape, bit_sequence sequence,
                              polarcons_code **created) {
    nr_sizes sizes;
    TRY(nr_sizes_of(shape, &sizes));
    TRY(code_create_full(&sizes.block, created));
    polarcons_code *code = *created;
    if (sequence.length < code->n) {
        return POLARCONS_BAD_LENGTH;
    }
    /* A segment need not fill whole symbols, so it gets its modulation only now. */
    code->shape.modulation = shape->modulation;
    const uint32_t dimension = sizes.block.message_bits + sizes.block.crc_bits;
    code->chain = (code_chain){.kind = shape->nr,
                               .rnti = shape->rnti,
                               .payload_bits = shape->message_bits,
                               .sent_bits = shape->length,
                               .split = sizes.segments == 2};
    uint32_t chosen[NR_SEQUENCE_LENGTH] = {0};
    choose_bits(code, sequence, dimension + sizes.parity_bits, chosen);
    if (sizes.parity_bits > 0 && shape->length - dimension > ROOM_FOR_A_LIGHT_ROW) {
        move_light_row(chosen, dimension);
    }
    memset(code->mask, 0, code->n);
    for (uint32_t i = 0; i < dimension; i++) {
        code->mask[chosen[i]] = 1;
    }
    if (code_is_downlink(code)) {
        distribute_crc(code, sizes.block.message_bits);
        code_set_mask(code, code->mask);
        return POLARCONS_OK;
    }
    code_set_mask(code, code->mask);
    TRY(sizes.parity_bits > 0 ? add_parity_bits(code, chosen + dimension) : POLARCONS_OK);
    TRY(pattern_interleave(code, chain_interleaver(shape->nr)));
    return code->chain.split && shape->message_bits % 2 != 0 ? freeze_filler(code) : POLARCONS_OK;
}
