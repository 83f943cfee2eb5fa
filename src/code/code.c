#include "code/nr/chain.h"
#include "code/parity.h"
#include "code/rate_match.h"
#include "support/hash.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_CRC_BITS = 32 };

void polarcons_shape_defaults(polarcons_shape *shape, size_t size) {
    const polarcons_shape defaults = {.size = sizeof defaults, .length = 256, .message_bits = 128};
    sized_init(shape, size, &defaults);
}

static bool length_is_valid(const polarcons_shape *shape) {
    const uint32_t length = shape->length;
    if (length < 2 || length > POLARCONS_MAX_LENGTH) {
        return false;
    }
    switch (shape->rate_match) {
    case POLARCONS_MATCH_NONE:
        return (length / shape_levels(shape) & (length / shape_levels(shape) - 1)) == 0;
    case POLARCONS_MATCH_5G:
    case POLARCONS_MATCH_5G_DOWNLINK:
        return length <= NR_MAX_TRANSMITTED;
    default:
        return true;
    }
}

static polarcons_status complete_chain(polarcons_shape *shape) {
    nr_sizes sizes;
    TRY(nr_sizes_of(shape, &sizes));
    shape->crc_bits = sizes.block.crc_bits;
    shape->crc_polynomial = sizes.block.crc_polynomial;
    shape->rate_match = sizes.block.rate_match;
    return shape->pac_polynomial != 0 || shape->systematic ? POLARCONS_BAD_PARITY : POLARCONS_OK;
}

polarcons_status shape_read(const polarcons_shape *given, polarcons_shape *shape) {
    polarcons_shape_defaults(shape, sizeof *shape);
    if (!sized_copy(shape, given) || (uint32_t)shape->rate_match > POLARCONS_MATCH_AUTO ||
        shape->rnti > (shape->nr == POLARCONS_CHAIN_DCI ? UINT16_MAX : 0)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    TRY(shape_settle_modulation(shape));
    if (shape->nr != POLARCONS_CHAIN_NONE) {
        return complete_chain(shape);
    }
    if (!length_is_valid(shape)) {
        return POLARCONS_BAD_LENGTH;
    }
    if (shape->crc_bits > MAX_CRC_BITS || (uint64_t)shape->crc_polynomial >> shape->crc_bits != 0 ||
        (shape->crc_bits > 0 && shape->crc_polynomial == 0)) {
        return POLARCONS_BAD_CRC;
    }
    const uint64_t dimension = (uint64_t)shape->message_bits + shape->crc_bits;
    if (dimension > shape->length || dimension > mother_length(shape)) {
        return POLARCONS_BAD_DIMENSION;
    }
    if (shape->pac_polynomial != 0 && mother_length(shape) > POLARCONS_MAX_PARITY_LENGTH) {
        return POLARCONS_BAD_LENGTH;
    }
    return shape->pac_polynomial != 0 && shape->systematic ? POLARCONS_BAD_PARITY : POLARCONS_OK;
}

polarcons_status polarcons_shape_mask_length(const polarcons_shape *shape, uint32_t *mask_length) {
    if (mask_length == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    polarcons_shape checked;
    TRY(shape_read(shape, &checked));
    nr_sizes sizes = {.block = checked};
    TRY(checked.nr != POLARCONS_CHAIN_NONE ? nr_sizes_of(&checked, &sizes) : POLARCONS_OK);
    *mask_length = mother_length(&sizes.block);
    return POLARCONS_OK;
}

polarcons_shape code_whole_shape(const polarcons_code *code) {
    polarcons_shape shape = code->shape;
    if (code->chain.kind != POLARCONS_CHAIN_NONE) {
        shape.nr = code->chain.kind;
        shape.rnti = code->chain.rnti;
        shape.length = code->chain.sent_bits;
        shape.message_bits = code->chain.payload_bits;
        (void)shape_settle_modulation(&shape);
    }
    return shape;
}

static void set_shape(polarcons_code *code, polarcons_shape shape) {
    code->shape = shape;
    code->shown = code_whole_shape(code);
    code->shown.size = offsetof(polarcons_shape, padding) + sizeof shape.padding;
}

/* A code and its four arrays are one zeroed block. */
static polarcons_code *allocate(const polarcons_shape *shape, uint32_t n) {
    const size_t arrays = shape->length * sizeof(uint32_t) + (size_t)3 * n;
    polarcons_code *code = calloc(1, sizeof *code + arrays);
    if (code != NULL) {
        set_shape(code, *shape);
        code->n = n;
        code->pattern = (uint32_t *)(code + 1);
        code->mask = (uint8_t *)(code->pattern + shape->length);
        code->barred = code->mask + n;
        code->shortened = code->barred + n;
    }
    return code;
}

static polarcons_status keep_if_ok(polarcons_code **code, polarcons_status status) {
    if (status != POLARCONS_OK) {
        polarcons_code_destroy(*code);
        *code = NULL;
    }
    return status;
}

static polarcons_status create_all_frozen(const polarcons_shape *shape, polarcons_code **code) {
    if (code == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *code = NULL;
    polarcons_shape checked;
    TRY(shape_read(shape, &checked));
    if (checked.rate_match == POLARCONS_MATCH_AUTO || checked.nr != POLARCONS_CHAIN_NONE) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *code = allocate(&checked, mother_length(&checked));
    if (*code == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    rate_match_apply(*code);
    return keep_if_ok(code, pattern_interleave(*code, checked.interleaver));
}

static uint32_t count_ones(const uint8_t *bits, uint32_t n) {
    uint32_t ones = 0;
    for (uint32_t i = 0; i < n; i++) {
        ones += bits[i];
    }
    return ones;
}

static polarcons_status adopt_mask(polarcons_code *code, const uint8_t *mask) {
    if (mask == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    bool uses_shortened = false;
    for (uint32_t i = 0; i < code->n; i++) {
        if (mask[i] > 1) {
            return POLARCONS_BAD_ARGUMENT;
        }
        uses_shortened |= mask[i] && code->shortened[i];
    }
    if (count_ones(mask, code->n) != code_dimension(code)) {
        return POLARCONS_BAD_DIMENSION;
    }
    memcpy(code->mask, mask, code->n);
    return uses_shortened ? POLARCONS_BAD_MASK : POLARCONS_OK;
}

static polarcons_status create_chain(const polarcons_shape *shape, const uint8_t *mask,
                                     polarcons_code **code) {
    TRY(chain_create(shape, nr_sequence(), code));
    return mask == NULL || memcmp(mask, (*code)->mask, (*code)->n) == 0 ? POLARCONS_OK
                                                                        : POLARCONS_BAD_MASK;
}

polarcons_status polarcons_code_create(const polarcons_shape *shape, const uint8_t *mask,
                                       polarcons_code **code) {
    polarcons_shape checked;
    if (code != NULL && shape_read(shape, &checked) == POLARCONS_OK &&
        checked.nr != POLARCONS_CHAIN_NONE) {
        *code = NULL;
        return keep_if_ok(code, create_chain(&checked, mask, code));
    }
    TRY(create_all_frozen(shape, code));
    return keep_if_ok(code, adopt_mask(*code, mask));
}

polarcons_status polarcons_code_create_parity(const polarcons_shape *shape, const uint8_t *mask,
                                              const polarcons_parity_term *terms, size_t count,
                                              polarcons_code **code) {
    TRY(polarcons_code_create(shape, mask, code));
    const bool has_its_own = (*code)->chain.kind != POLARCONS_CHAIN_NONE && count > 0;
    return keep_if_ok(code, has_its_own ? POLARCONS_BAD_PARITY : parity_adopt(*code, terms, count));
}

polarcons_status code_create_full(const polarcons_shape *shape, polarcons_code **code) {
    TRY(create_all_frozen(shape, code));
    polarcons_code *full = *code;
    for (uint32_t i = 0; i < full->n; i++) {
        full->mask[i] = !full->barred[i];
    }
    const bool fits = count_ones(full->mask, full->n) >= code_dimension(full);
    if (fits) {
        code_set_mask(full, full->mask);
    }
    return keep_if_ok(code, fits ? POLARCONS_OK : POLARCONS_BAD_DIMENSION);
}

/* Bits and sources are one block. */
static size_t rows_size(const row_set *rows) {
    return sizeof *rows->bits * rows->count * (1 + rows->words);
}

polarcons_status code_clone(const polarcons_code *code, polarcons_code **copy) {
    *copy = allocate(&code->shape, code->n);
    if (*copy == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    memcpy((*copy)->pattern, code->pattern, code->shape.length * sizeof *code->pattern);
    memcpy((*copy)->mask, code->mask, code->n);
    memcpy((*copy)->barred, code->barred, code->n);
    memcpy((*copy)->shortened, code->shortened, code->n);
    (*copy)->chain = code->chain;
    (*copy)->shown = code->shown;
    if (code->first_segment != NULL) {
        TRY(keep_if_ok(copy, code_clone(code->first_segment, &(*copy)->first_segment)));
    }
    return keep_if_ok(
        copy, parity_replace(*copy, code->parity.count, code->parity.bits, code->parity.sources));
}

void polarcons_code_destroy(polarcons_code *code) {
    if (code != NULL) {
        arena_free(&code->memory);
        polarcons_code_destroy(code->first_segment);
    }
    free(code);
}

void code_set_mask(polarcons_code *code, const uint8_t *mask) {
    memmove(code->mask, mask, code->n);
    code_set_crc(code, code->shape.crc_bits, code->shape.crc_polynomial);
}

void code_set_crc(polarcons_code *code, uint32_t bits, uint32_t polynomial) {
    polarcons_shape shape = code->shape;
    shape.message_bits = count_ones(code->mask, code->n) - bits;
    shape.crc_bits = bits;
    shape.crc_polynomial = polynomial;
    set_shape(code, shape);
}

uint32_t code_dimension(const polarcons_code *code) {
    return code->shape.message_bits + code->shape.crc_bits;
}

const polarcons_shape *polarcons_code_shape(const polarcons_code *code) {
    return code != NULL ? &code->shown : NULL;
}

polarcons_status polarcons_code_copy_shape(const polarcons_code *code, polarcons_shape *shape) {
    if (code == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    const polarcons_shape whole = code_whole_shape(code);
    return sized_copy(shape, &whole) ? POLARCONS_OK : POLARCONS_BAD_ARGUMENT;
}

uint32_t polarcons_code_mask_length(const polarcons_code *code) {
    return code != NULL ? code->n : 0;
}

const uint8_t *polarcons_code_mask(const polarcons_code *code) {
    return code != NULL ? code->mask : NULL;
}

const uint32_t *polarcons_code_pattern(const polarcons_code *code) {
    return code != NULL ? code->pattern : NULL;
}

void code_count_sendings(const polarcons_code *code, uint32_t *times) {
    memset(times, 0, sizeof *times * code->n);
    for (uint32_t j = 0; j < code->shape.length; j++) {
        times[code->pattern[j]]++;
    }
}

uint64_t code_hash(const polarcons_code *code) {
    const code_chain *chain = &code->chain;
    const uint64_t hash = hash_bytes(hash_bytes(HASH_START, code->mask, code->n), code->parity.bits,
                                     rows_size(&code->parity));
    if (chain->kind == POLARCONS_CHAIN_NONE) {
        return hash;
    }
    const uint64_t chained = hash_mix(hash_mix(hash, chain->kind), chain->payload_bits);
    return chain->kind == POLARCONS_CHAIN_DCI ? hash_mix(chained, chain->rnti) : chained;
}

bool codes_equal(const polarcons_code *a, const polarcons_code *b) {
    return a->n == b->n && a->shape.length == b->shape.length &&
           a->shape.crc_bits == b->shape.crc_bits &&
           a->shape.crc_polynomial == b->shape.crc_polynomial &&
           a->shape.pac_polynomial == b->shape.pac_polynomial &&
           a->shape.systematic == b->shape.systematic &&
           a->shape.modulation == b->shape.modulation &&
           a->shape.multilevel == b->shape.multilevel &&
           memcmp(a->pattern, b->pattern, sizeof *a->pattern * a->shape.length) == 0 &&
           memcmp(a->mask, b->mask, a->n) == 0 && code_hash(a) == code_hash(b);
}
