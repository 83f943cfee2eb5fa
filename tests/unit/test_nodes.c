/* Counting nodes, and the cheapest mask within a budget, against every mask of 16 bits. */
#include "construct/classical/classical.h"
#include "fixtures.h"
#include "support/digits.h"

enum { N = 16 };

/* From the definition; bit i of `set` is bit i of the mask. */
static uint32_t leaves_of(uint32_t set, uint32_t size, const uint32_t *largest) {
    const uint32_t all = (1U << size) - 1;
    const uint32_t patterns[] = {0, all, 1U << (size - 1), all - 1};
    for (uint32_t kind = 0; kind < 4; kind++) {
        if ((set & all) == patterns[kind] && (largest[kind] == 0 || size <= largest[kind])) {
            return 1;
        }
    }
    return leaves_of(set, size / 2, largest) + leaves_of(set >> size / 2, size / 2, largest);
}

static double cost_of(uint32_t set, const double *costs) {
    double cost = 0;
    for (uint32_t i = 0; i < N; i++) {
        cost += set >> i & 1 ? costs[i] : 0;
    }
    return cost;
}

static uint32_t leaves_on(const polarcons_code *frame, uint32_t set, const uint32_t *largest) {
    return frame->shape.multilevel ? leaves_of(set, 8, largest) + leaves_of(set >> 8, 8, largest)
                                   : leaves_of(set, N, largest);
}

/* least[bits][leaves], for at most so many leaves. */
static void enumerate(const polarcons_code *frame, const double *costs, const node_budget *budget,
                      double least[N + 1][N + 1]) {
    for (uint32_t i = 0; i < (N + 1) * (N + 1); i++) {
        least[i / (N + 1)][i % (N + 1)] = INFINITY;
    }
    for (uint32_t set = 0; set < 1U << N; set++) {
        const double cost = cost_of(set, costs);
        for (uint32_t most = leaves_on(frame, set, budget->largest); most <= N; most++) {
            least[count_ones(set)][most] = fmin(least[count_ones(set)][most], cost);
        }
    }
}

static void check_size(const polarcons_code *frame, const double *costs, uint32_t bits,
                       node_budget budget, const double *least) {
    uint32_t fewest = 0;
    if (few_nodes_least(frame, bits, &budget, &fewest) != POLARCONS_OK) {
        CHECK(isinf(least[N]));
        return;
    }
    CHECK(isfinite(least[fewest]) && isinf(least[fewest - 1]));
    for (budget.most = 1; budget.most <= N; budget.most++) {
        uint8_t mask[N];
        REQUIRE(few_nodes_choose(frame, costs, bits, &budget, mask) == POLARCONS_OK);
        uint32_t set = 0;
        for (uint32_t i = 0; i < N; i++) {
            set |= (uint32_t)mask[i] << i;
        }
        const uint32_t allowed = MAX(budget.most, fewest);
        const uint32_t leaves = leaves_on(frame, set, budget.largest);
        CHECK(count_ones(set) == bits && leaves <= allowed);
        CHECK(mask_count_nodes(frame, mask, &budget) == leaves);
        CHECK_NEAR(cost_of(set, costs), least[allowed], 1e-12 * least[allowed]);
    }
}

/* Costs are alike, or spread over a few orders of magnitude, or over very many. */
static void the_programme_equals_brute_force(void) {
    uint64_t seed = 1;
    for (uint32_t round = 0; round < 12; round++) {
        polarcons_shape shape = shape_of(round % 4 == 1 ? 13 : N, 1, 0, 0);
        shape.rate_match = round % 4 == 1 ? POLARCONS_MATCH_SHORTEN : POLARCONS_MATCH_NONE;
        shape.multilevel = round % 4 == 2;
        shape.modulation = shape.multilevel ? POLARCONS_16QAM : POLARCONS_BPSK;
        polarcons_code *frame = NULL;
        REQUIRE(code_create_full(&shape, &frame) == POLARCONS_OK);
        node_budget budget = {{0}, 0};
        for (uint32_t kind = 0; round > 2 && kind < NODE_KINDS; kind++) {
            budget.largest[kind] = (1U << test_random(&seed) % 5) % 16;
        }
        const double spreads[] = {0, 3, 40};
        double costs[N];
        for (uint32_t i = 0; i < N; i++) {
            costs[i] =
                frame->coding.barred[i] ? INFINITY : exp(spreads[round % 3] * test_normal(&seed));
        }
        double least[N + 1][N + 1];
        enumerate(frame, costs, &budget, least);
        for (uint32_t bits = 0; bits <= N; bits++) {
            check_size(frame, costs, bits, budget, least[bits]);
        }
        polarcons_code_destroy(frame);
    }
}

static void a_parity_bit_splits_its_node(void) {
    const uint8_t mask[8] = {0, 0, 0, 1, 0, 1, 1, 1};
    const polarcons_shape shape = shape_of(8, 4, 0, 0);
    const polarcons_parity_term term = {4, 3};
    for (uint32_t terms = 0; terms < 2; terms++) {
        polarcons_code *code = NULL;
        uint32_t nodes = 0;
        REQUIRE(polarcons_code_create_parity(&shape, mask, &term, terms, &code) == POLARCONS_OK);
        CHECK(polarcons_code_nodes(code, NULL, &nodes) == POLARCONS_OK);
        CHECK(nodes == (terms > 0 ? 4 : 2));
        polarcons_code_destroy(code);
    }
}

static void the_library_refuses_a_budget_that_no_mask_meets(void) {
    const polarcons_shape shape = shape_of(64, 21, 0, 0);
    polarcons_channel *channel = channel_of(POLARCONS_AWGN, 0);
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.method = POLARCONS_GA;
    uint32_t least = 0;
    uint32_t nodes = 0;
    polarcons_code *code = NULL;
    REQUIRE(polarcons_shape_least_nodes(&shape, &options, &least) == POLARCONS_OK);
    options.max_nodes = least - 1;
    CHECK(polarcons_code_construct(&shape, NULL, channel, &options, &code, NULL, NULL) ==
          POLARCONS_TOO_FEW_NODES);
    options.max_nodes = least;
    REQUIRE(polarcons_code_construct(&shape, NULL, channel, &options, &code, NULL, NULL) ==
            POLARCONS_OK);
    CHECK(polarcons_code_nodes(code, &options, &nodes) == POLARCONS_OK && nodes == least);
    polarcons_code_destroy(code);
    polarcons_channel_destroy(channel);
}

int main(void) {
    RUN(the_programme_equals_brute_force);
    RUN(a_parity_bit_splits_its_node);
    RUN(the_library_refuses_a_budget_that_no_mask_meets);
    return TESTS_END();
}
