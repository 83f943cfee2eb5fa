/* The search for light codewords, against brute force and published spectra. */
#include "fixtures.h"
#include "spectrum/spectrum.h"

enum { MOST_N = 1024, MOST_ROWS = 256, MOST_BRUTE_BITS = 11 };

typedef struct {
    linear_code code;
    uint8_t free[MOST_N];
    uint32_t row_bits[MOST_ROWS], rows[MOST_ROWS * MOST_N / 32], times_sent[MOST_N];
} test_code;

typedef struct {
    uint32_t weight, bits[MOST_N / 32];
} weighed_word;

static const spectrum_order unlimited = {.max_work = UINT64_MAX, .threads = 2};

static uint32_t stride_of(const test_code *c) {
    return (c->code.n + 31) / 32;
}

static uint32_t ones_in(uint32_t value) {
    return value == 0 ? 0 : (value & 1) + ones_in(value / 2);
}

static void start_code(test_code *c, uint32_t n) {
    *c = (test_code){.code = {n, c->free, 0, c->row_bits, c->rows, c->times_sent}};
    for (uint32_t j = 0; j < n; j++) {
        c->times_sent[j] = 1;
    }
}

static uint32_t *add_row(test_code *c, uint32_t bit) {
    REQUIRE(c->code.row_count < MOST_ROWS);
    c->row_bits[c->code.row_count] = bit;
    return c->rows + c->code.row_count++ * stride_of(c);
}

static void toggle(uint32_t *bits, uint32_t i) {
    bits[i / 32] ^= 0x80000000U >> i % 32;
}

static void reed_muller(test_code *c, uint32_t order, uint32_t m) {
    start_code(c, 1U << m);
    for (uint32_t i = 0; i < c->code.n; i++) {
        c->free[i] = ones_in(i) + order >= m;
    }
}

/* u = v * 1011011, with v zero outside the profile. v[i] is kept as a sum of free bits of u. */
static void pac_128_64(test_code *c) {
    static const uint32_t delays[] = {2, 3, 5, 6};
    uint32_t v[128][4] = {{0}};
    reed_muller(c, 3, 7);
    for (uint32_t i = 0; i < 128; i++) {
        uint32_t *sum = c->free[i] ? v[i] : add_row(c, i);
        for (uint32_t d = 0; d < COUNT_OF(delays) && delays[d] <= i; d++) {
            for (uint32_t k = 0; k < 4; k++) {
                sum[k] ^= v[i - delays[d]][k];
            }
        }
        if (c->free[i]) {
            toggle(v[i], i);
        }
    }
}

/* Turns the last `crc_bits` free bits into a CRC of the others. */
static void append_crc(test_code *c, uint32_t crc_bits, uint32_t polynomial) {
    uint32_t end = c->code.n;
    for (uint32_t left = crc_bits; left > 0; left -= c->free[end]) {
        end--;
    }
    for (uint32_t i = end; i < c->code.n; i++) {
        if (c->free[i]) {
            c->free[i] = 0;
            add_row(c, i);
        }
    }
    uint32_t state = crc_shift(0, 1, polynomial, crc_bits);
    for (uint32_t i = end; i-- > 0;) {
        if (c->free[i]) {
            for (uint32_t r = 0; r < crc_bits; r++) {
                c->rows[r * stride_of(c) + i / 32] |= (state >> (crc_bits - 1 - r) & 1)
                                                      << (31 - i % 32);
            }
            state = crc_shift(state, 0, polynomial, crc_bits);
        }
    }
}

static void nr_code(test_code *c, uint32_t n, uint32_t k, uint32_t crc_bits) {
    polarcons_code *mother = classical_code(shape_of(n, k + crc_bits, 0, 0), POLARCONS_5G, NULL);
    start_code(c, n);
    memcpy(c->free, mother->coding.mask, n);
    polarcons_code_destroy(mother);
    append_crc(c, crc_bits, crc_bits == 24 ? 0xB2B117 : 0x621);
}

static uint32_t below(uint64_t *seed, uint32_t limit) {
    return (uint32_t)((test_random(seed) >> 32) * limit >> 32);
}

/* The free bits lie anywhere, or crowd at the end, where nodes are solved and not split. */
static void random_code(test_code *c, uint64_t *seed) {
    const uint32_t n = 1U << below(seed, 9);
    start_code(c, n);
    const uint32_t spread = 1 + below(seed, n), row_share = below(seed, 4),
                   sending = below(seed, 5);
    for (uint32_t left = below(seed, MOST_BRUTE_BITS + 1); left > 0; left--) {
        c->free[n - 1 - below(seed, spread)] = 1;
    }
    for (uint32_t i = 0; i < n; i++) {
        if (!c->free[i] && below(seed, 9) < row_share * row_share) {
            uint32_t *row = add_row(c, i);
            for (uint32_t j = 0; j < i; j++) {
                if (c->free[j] && below(seed, 2) == 0) {
                    toggle(row, j);
                }
            }
        }
        const uint32_t kinds[] = {1, below(seed, 8) != 0, below(seed, 8) == 0, below(seed, 4),
                                  1 + 99 * below(seed, 2)};
        c->times_sent[i] = kinds[sending];
    }
}

static weighed_word encode(const test_code *c, uint32_t message) {
    uint8_t u[MOST_N];
    uint32_t packed[MOST_N / 32] = {0};
    for (uint32_t i = 0; i < c->code.n; i++) {
        u[i] = (uint8_t)(c->free[i] & message);
        message >>= c->free[i];
        packed[i / 32] |= (uint32_t)u[i] << (31 - i % 32);
    }
    for (uint32_t r = 0; r < c->code.row_count; r++) {
        uint32_t sum = 0;
        for (uint32_t k = 0; k < stride_of(c); k++) {
            sum ^= c->rows[r * stride_of(c) + k] & packed[k];
        }
        u[c->row_bits[r]] = (uint8_t)(ones_in(sum) & 1);
    }
    polar_transform(u, c->code.n);
    weighed_word word = {0};
    for (uint32_t j = 0; j < c->code.n; j++) {
        word.weight += u[j] * c->times_sent[j];
        word.bits[j / 32] |= (uint32_t)u[j] << (31 - j % 32);
    }
    return word;
}

static int compare_words(const void *first, const void *second) {
    const weighed_word *a = first, *b = second;
    uint32_t k = 0;
    while (k + 1 < COUNT_OF(a->bits) && a->bits[k] == b->bits[k]) {
        k++;
    }
    const uint64_t x = (uint64_t)a->weight << 32 | a->bits[k];
    const uint64_t y = (uint64_t)b->weight << 32 | b->bits[k];
    return (x > y) - (x < y);
}

static light_words search(const test_code *c, spectrum_order order, arena *memory) {
    light_words found;
    REQUIRE(spectrum_search(&c->code, &order, &found, memory) == POLARCONS_OK);
    CHECK(found.listed_below <= found.exact_below && found.exact_below <= found.top + 1);
    CHECK(found.complete == (found.exact_below > found.top));
    CHECK(found.word_count <= order.most_words);
    return found;
}

/* `all` holds the code's nonzero words in order. */
static void check_against(const test_code *c, spectrum_order order, const weighed_word *all,
                          uint32_t count) {
    arena memory = {0};
    const light_words found = search(c, order, &memory);
    uint32_t seen = 0, listed = 0, fitting = 0;
    for (uint32_t weight = 0; weight <= found.top; weight++) {
        const uint32_t lighter = seen;
        while (seen < count && all[seen].weight == weight) {
            seen++;
        }
        CHECK(found.counts[weight] <= seen - lighter);
        CHECK(found.counts[weight] == seen - lighter || weight >= found.exact_below);
        listed = weight < found.listed_below ? seen : listed;
        fitting = weight < found.exact_below && seen <= order.most_words ? seen : fitting;
    }
    REQUIRE(found.word_count == listed && listed == fitting);
    for (uint32_t i = 0; i < listed; i++) {
        CHECK(found.weights[i] == all[i].weight);
        CHECK(memcmp(found.words + i * stride_of(c), all[i].bits, 4 * stride_of(c)) == 0);
    }
    if (order.max_work == UINT64_MAX && !order.only_listed) {
        CHECK(found.complete);
        CHECK(order.max_weight != 0 || count == 0 || found.top == all[0].weight);
        CHECK(order.max_weight != UINT32_MAX || seen == count);
    }
    arena_free(&memory);
}

static void random_codes_match_brute_force(void) {
    static test_code c;
    static weighed_word all[1 << MOST_BRUTE_BITS];
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 1000; trial++) {
        random_code(&c, &seed);
        uint32_t messages = 1;
        for (uint32_t i = 0; i < c.code.n; i++) {
            messages <<= c.free[i];
        }
        for (uint32_t message = 1; message < messages; message++) {
            all[message - 1] = encode(&c, message);
        }
        qsort(all, messages - 1, sizeof *all, compare_words);
        const uint32_t max_weights[] = {0, 1 + below(&seed, c.code.n), UINT32_MAX};
        for (uint32_t i = 0; i < COUNT_OF(max_weights); i++) {
            spectrum_order order = unlimited;
            order.max_weight = max_weights[i];
            order.most_words = below(&seed, 2 * messages);
            check_against(&c, order, all, messages - 1);
            order.max_work = below(&seed, 1U << below(&seed, 20));
            order.only_listed = below(&seed, 2) == 0;
            check_against(&c, order, all, messages - 1);
        }
    }
}

/* `want` holds pairs of a weight and its count, and ends with a 0. Other weights have no words. */
static void check_spectrum(const test_code *c, uint32_t max_weight, const uint64_t *want) {
    arena memory = {0};
    spectrum_order order = unlimited;
    order.max_weight = max_weight;
    const light_words found = search(c, order, &memory);
    CHECK(found.complete);
    for (uint32_t weight = 0; weight <= found.top; weight++) {
        const bool occurs = weight != 0 && weight == want[0];
        CHECK(found.counts[weight] == (occurs ? want[1] : 0));
        want += occurs ? 2 : 0;
    }
    CHECK(want[0] == 0);
    arena_free(&memory);
}

static void known_spectra_come_out(void) {
    static test_code c;
    pac_128_64(&c);
    check_spectrum(&c, 20, (const uint64_t[]){16, 3120, 18, 2696, 20, 95828, 0});
    nr_code(&c, 128, 64, 0);
    check_spectrum(&c, 16, (const uint64_t[]){8, 304, 12, 768, 16, 161528, 0});
    nr_code(&c, 128, 64, 11);
    check_spectrum(&c, 0, (const uint64_t[]){12, 6, 0});
    nr_code(&c, 256, 200, 11);
    check_spectrum(&c, 0, (const uint64_t[]){8, 838, 0});
    reed_muller(&c, 3, 7);
    check_spectrum(&c, 0, (const uint64_t[]){16, 94488, 0});
    reed_muller(&c, 2, 6);
    check_spectrum(&c, 28, (const uint64_t[]){16, 2604, 24, 291648, 28, 888832, 0});
    reed_muller(&c, 3, 9);
    check_spectrum(&c, 0, (const uint64_t[]){64, 6304280, 0});
    reed_muller(&c, 7, 7);
    check_spectrum(&c, 3, (const uint64_t[]){1, 128, 2, 8128, 3, 341376, 0});
}

static bool obeys_rows(const test_code *c, const uint32_t *word) {
    uint8_t u[MOST_N];
    for (uint32_t j = 0; j < c->code.n; j++) {
        u[j] = word[j / 32] >> (31 - j % 32) & 1;
    }
    polar_transform(u, c->code.n);
    for (uint32_t r = 0; r < c->code.row_count; r++) {
        uint32_t sum = u[c->row_bits[r]];
        for (uint32_t i = 0; i < c->code.n; i++) {
            sum ^= u[i] & c->rows[r * stride_of(c) + i / 32] >> (31 - i % 32);
        }
        if (sum != 0) {
            return false;
        }
    }
    return true;
}

static void a_long_code_keeps_the_mother_words_that_pass_its_crc(void) {
    static test_code c;
    arena memory = {0};
    spectrum_order order = unlimited;
    order.most_words = 200000;
    nr_code(&c, 1024, 523, 0);
    const light_words mother = search(&c, order, &memory);
    nr_code(&c, 1024, 512, 11);
    const light_words found = search(&c, order, &memory);
    REQUIRE(found.top == mother.top && mother.word_count == mother.counts[mother.top]);
    uint32_t passed = 0;
    for (uint32_t i = 0; i < mother.word_count; i++) {
        const uint32_t *word = mother.words + 32 * i;
        if (obeys_rows(&c, word)) {
            REQUIRE(passed < found.word_count);
            CHECK(memcmp(word, found.words + 32 * passed++, 32 * sizeof *word) == 0);
        }
    }
    CHECK(passed == found.word_count && passed == found.counts[found.top]);
    arena_free(&memory);
}

/* Only bits 0 and 64 are sent. Each word of the left half that starts with 0 hides 2^63 words. */
static void a_count_that_overflows_is_a_lower_bound(void) {
    static test_code c;
    for (uint32_t left_bits = 0; left_bits <= 3; left_bits += 3) {
        arena memory = {0};
        start_code(&c, 128);
        memset(c.free, 1, left_bits);
        memset(c.free + 64, 1, 64);
        memset(c.times_sent, 0, sizeof c.times_sent);
        c.times_sent[0] = c.times_sent[64] = 1;
        const light_words found = search(&c, unlimited, &memory);
        CHECK(found.top == 0 && found.complete == (left_bits == 0));
        CHECK(found.counts[0] == (left_bits == 0 ? UINT64_MAX / 2 : UINT64_MAX));
        arena_free(&memory);
    }
}

static void check_same(const light_words *a, const light_words *b, uint32_t stride) {
    REQUIRE(a->top == b->top && a->word_count == b->word_count);
    CHECK(a->work == b->work && a->exact_below == b->exact_below);
    CHECK(a->listed_below == b->listed_below);
    CHECK(memcmp(a->counts, b->counts, (a->top + 1) * sizeof *a->counts) == 0);
    CHECK(memcmp(a->words, b->words, a->word_count * sizeof *a->words * stride) == 0);
}

static void threads_change_nothing_under_any_limit(void) {
    static const uint64_t truth[21] = {[16] = 3120, [18] = 2696, [20] = 95828};
    static test_code c;
    pac_128_64(&c);
    for (uint64_t work = 1000; work < 300000000; work *= 4) {
        arena memory = {0};
        spectrum_order order = {
            .max_weight = 20, .max_work = work, .most_words = 6000, .threads = 1};
        const light_words alone = search(&c, order, &memory);
        order.threads = 5;
        const light_words together = search(&c, order, &memory);
        check_same(&alone, &together, stride_of(&c));
        CHECK(alone.work < work + 100000);
        for (uint32_t weight = 0; weight <= 20; weight++) {
            CHECK(alone.counts[weight] <= truth[weight]);
            CHECK(alone.counts[weight] == truth[weight] || weight >= alone.exact_below);
        }
        arena_free(&memory);
    }
}

static void a_listing_stops_when_the_words_no_longer_fit(void) {
    static test_code c;
    arena memory = {0};
    reed_muller(&c, 3, 7);
    spectrum_order order = unlimited;
    order.max_weight = 128;
    order.most_words = 20000;
    order.only_listed = true;
    const light_words found = search(&c, order, &memory);
    CHECK(found.word_count == 0 && found.listed_below == 16 && found.exact_below == 16);
    CHECK(found.counts[16] > 20000 && found.counts[16] < 94488);
    arena_free(&memory);
}

static void a_search_cut_short_still_finds_words(void) {
    static test_code c;
    arena memory = {0};
    nr_code(&c, 256, 128, 24);
    const light_words found = search(&c, (spectrum_order){.max_work = 10000000}, &memory);
    CHECK(!found.complete && found.top > found.exact_below && found.counts[found.top] > 0);
    arena_free(&memory);
}

static bool stop_at_the_tenth(void *context, double done) {
    uint32_t *calls = context;
    CHECK(done >= 0 && done <= 1);
    return ++*calls < 10;
}

static void the_caller_can_cancel(void) {
    static test_code c;
    arena memory = {0};
    light_words found;
    uint32_t calls = 0;
    reed_muller(&c, 4, 9);
    spectrum_order order = unlimited;
    order.max_weight = 512;
    order.poll = stop_at_the_tenth;
    order.context = &calls;
    CHECK(spectrum_search(&c.code, &order, &found, &memory) == POLARCONS_CANCELLED && calls == 10);
    arena_free(&memory);
}

static void lengths_out_of_range_are_refused(void) {
    static test_code c;
    arena memory = {0};
    light_words found;
    start_code(&c, 12);
    CHECK(spectrum_search(&c.code, &unlimited, &found, &memory) == POLARCONS_BAD_LENGTH);
    start_code(&c, 2);
    c.times_sent[0] = 1U << 24;
    CHECK(spectrum_search(&c.code, &unlimited, &found, &memory) == POLARCONS_BAD_LENGTH);
    arena_free(&memory);
}

int main(void) {
    RUN(random_codes_match_brute_force);
    RUN(known_spectra_come_out);
    RUN(a_long_code_keeps_the_mother_words_that_pass_its_crc);
    RUN(a_count_that_overflows_is_a_lower_bound);
    RUN(threads_change_nothing_under_any_limit);
    RUN(a_listing_stops_when_the_words_no_longer_fit);
    RUN(a_search_cut_short_still_finds_words);
    RUN(the_caller_can_cancel);
    RUN(lengths_out_of_range_are_refused);
    return TESTS_END();
}
