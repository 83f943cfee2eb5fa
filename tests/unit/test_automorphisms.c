/* A mask's symmetry, against trying every linear map of its digits. */
#include "code/automorphisms.h"
#include "construct/classical/classical.h"
#include "decoder/reference.h"
#include "decoder/sc/sc.h"
#include "fixtures.h"
#include "support/digits.h"
#include "support/hash.h"

enum { MOST_N = 256, FRAMES = 60 };

/* The bits that are at least as good as those of `mask`. */
static void close_upwards(uint8_t *mask, uint32_t n) {
    for (uint32_t i = 0; i < n; i++) {
        for (uint32_t digit = 1; mask[i] && digit < n; digit *= 2) {
            mask[i | digit] = 1;
            mask[2 * digit < n && (i & 3 * digit) == digit ? i + digit : i] = 1;
        }
    }
}

static polarcons_code *code_above(uint32_t n, uint32_t one, uint32_t other) {
    uint8_t mask[MOST_N] = {0};
    char text[MOST_N + 1] = {0};
    mask[one] = mask[other] = 1;
    close_upwards(mask, n);
    for (uint32_t i = 0; i < n; i++) {
        text[i] = (char)('0' + mask[i]);
    }
    return code_from_text(text, 0, 0);
}

static bool keeps_code(const polarcons_code *code, const position_map *map) {
    bool keeps = true;
    for (uint32_t row = 0; keeps && row < code->coding.n; row++) {
        uint8_t word[MOST_N] = {0};
        uint8_t hit[MOST_N] = {0};
        for (uint32_t j = 0; code->coding.mask[row] && j < code->coding.n; j++) {
            word[position_map_apply(map, j)] = (j & row) == j;
            keeps &= !hit[position_map_apply(map, j)]++;
        }
        polar_transform(word, code->coding.n);
        for (uint32_t i = 0; i < code->coding.n; i++) {
            keeps &= word[i] <= code->coding.mask[i];
        }
    }
    return keeps;
}

/* A hash of what SC decides on the same noise through this map. */
static uint64_t behaviour(const code_model *model, const position_map *map) {
    const polarcons_decoder sc = decoder_of(POLARCONS_SC, 1);
    uint64_t seed = 1;
    uint64_t hash = HASH_START;
    for (uint32_t frame = 0; frame < FRAMES; frame++) {
        float llr[MOST_N];
        float permuted[MOST_N];
        uint8_t own[MOST_N];
        uint8_t word[MOST_N];
        for (uint32_t j = 0; j < model->n; j++) {
            llr[j] = (float)(test_random(&seed) % 65536) - 32767.5F;
        }
        for (uint32_t j = 0; j < model->n; j++) {
            permuted[j] = llr[position_map_apply(map, j)];
        }
        REQUIRE(sc_reference(model, &sc, permuted, model->n, own, NULL) == POLARCONS_OK);
        polar_transform(own, model->n);
        for (uint32_t j = 0; j < model->n; j++) {
            word[position_map_apply(map, j)] = own[j];
        }
        hash = hash_bytes(hash, word, model->n);
    }
    return hash;
}

static uint32_t note_hash(uint64_t *seen, uint32_t count, uint64_t hash) {
    uint32_t place = 0;
    while (place < count && seen[place] != hash) {
        place++;
    }
    seen[place] = hash;
    return MAX(count, place + 1);
}

static void the_count_of_decoders_equals_enumeration(void) {
    static const uint32_t LEAST_BITS[][2] = {{7, 7}, {3, 3}, {1, 1},  {5, 5},  {6, 6},
                                             {9, 9}, {6, 9}, {10, 7}, {12, 7}, {8, 3}};
    double most = 0;
    for (size_t i = 0; i < COUNT_OF(LEAST_BITS); i++) {
        polarcons_code *code = code_above(16, LEAST_BITS[i][0], LEAST_BITS[i][1]);
        arena memory = {0};
        const code_model model = model_create(code, &memory);
        uint64_t seen[512];
        uint32_t count = 0;
        /* Adding a higher column to a lower one changes nothing for SC, so one map of each such
         * family will do: a column is 0 at the top ones of those above it. */
        for (uint32_t m = 0; m < 1U << 16; m++) {
            const position_map map = {0, {m & 15, m >> 4 & 15, m >> 8 & 15, m >> 12}};
            uint32_t tops = 0;
            bool wanted = true;
            for (uint32_t d = 4; wanted && d-- > 0;) {
                wanted = map.columns[d] != 0 && (map.columns[d] & tops) == 0;
                tops |= 1U << ceil_log2(map.columns[d] + 1) >> 1;
            }
            if (wanted && keeps_code(code, &map)) {
                count = note_hash(seen, count, behaviour(&model, &map));
            }
        }
        CHECK_NEAR(blocks_count_decoders(mask_find_blocks(code->coding.mask, 16)), count, 0);
        most = fmax(most, count);
        arena_free(&memory);
        polarcons_code_destroy(code);
    }
    CHECK(most == 105);
}

/* The block of three digits has 7 decoders, and that of four 3 x 7 x 15. */
static void the_published_code_has_its_blocks(void) {
    polarcons_code *code = code_above(128, 27, 27);
    polarcons_properties found = {.size = sizeof found};
    REQUIRE(polarcons_code_describe(code, &found) == POLARCONS_OK);
    CHECK(code->shape.message_bits == 60 && memcmp(found.blocks, "\3\4", 3) == 0);
    CHECK(found.ensemble_decoders == 2205);
    polarcons_code_destroy(code);
}

static void members_keep_the_code_and_decide_differently(void) {
    uint64_t seed = 1;
    uint32_t full = 0;
    for (uint32_t round = 0; round < 60; round++) {
        const uint32_t n = 16U << round % 3;
        polarcons_code *code =
            code_above(n, (uint32_t)(test_random(&seed) % n), (uint32_t)(test_random(&seed) % n));
        arena memory = {0};
        const code_model model = model_create(code, &memory);
        position_map maps[24];
        uint64_t seen[25];
        const digit_blocks blocks = mask_find_blocks(code->coding.mask, n);
        const uint32_t count = blocks_choose_maps(blocks, 24, maps);
        uint32_t different = 0;
        for (uint32_t i = 0; i < count; i++) {
            CHECK(keeps_code(code, &maps[i]));
            different = note_hash(seen, different, behaviour(&model, &maps[i]));
        }
        CHECK(different == count && count == fmin(24, blocks_count_decoders(blocks)));
        full += count == 24;
        arena_free(&memory);
        polarcons_code_destroy(code);
    }
    CHECK(full >= 5);
}

/* Every closed mask of 16 bits, under costs that fall along the partial order. */
static void the_cheapest_symmetric_mask_is_found(void) {
    double costs[16];
    double least[8][17];
    for (uint32_t i = 0; i < 16; i++) {
        costs[i] = exp(-((i & 1) + 1.2 * (i >> 1 & 1) + 1.5 * (i >> 2 & 1) + 1.9 * (i >> 3)));
    }
    for (uint32_t i = 0; i < 8 * 17; i++) {
        least[i / 17][i % 17] = INFINITY;
    }
    for (uint32_t set = 0; set < 1U << 16; set++) {
        uint8_t mask[16];
        uint8_t closed[16];
        double cost = 0;
        for (uint32_t i = 0; i < 16; i++) {
            closed[i] = mask[i] = set >> i & 1;
            cost += mask[i] * costs[i];
        }
        close_upwards(closed, 16);
        for (uint32_t joined = 0; memcmp(mask, closed, 16) == 0 && joined < 8; joined++) {
            double *best = &least[joined][count_ones(set)];
            *best = (joined & ~mask_find_blocks(mask, 16).joined) == 0 ? fmin(*best, cost) : *best;
        }
    }
    for (uint32_t i = 0; i < 8 * 17; i++) {
        uint8_t mask[16];
        const bool found = orbits_choose_mask(costs, 16, i / 17, i % 17, mask) == POLARCONS_OK;
        double cost = 0;
        for (uint32_t j = 0; found && j < 16; j++) {
            cost += mask[j] * costs[j];
        }
        CHECK(found ? fabs(cost - least[i / 17][i % 17]) < 1e-12 : isinf(least[i / 17][i % 17]));
    }
}

int main(void) {
    RUN(the_count_of_decoders_equals_enumeration);
    RUN(the_published_code_has_its_blocks);
    RUN(members_keep_the_code_and_decide_differently);
    RUN(the_cheapest_symmetric_mask_is_found);
    return TESTS_END();
}
