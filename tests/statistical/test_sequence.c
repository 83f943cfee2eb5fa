/* Designed sequences, against the erasure channel's exact bit errors; and the call's contract. */
#include "code/nr/nr.h"
#include "fixtures.h"
#include "store.h"

enum { MOST = 64 };

static polarcons_family family_of(uint32_t length, uint32_t shorter, uint32_t least,
                                  uint32_t most) {
    return (polarcons_family){sizeof(polarcons_family), length, shorter,
                              .least_message_bits = least, .most_message_bits = most};
}

static polarcons_options brief_options(double target) {
    polarcons_options options = options_of(POLARCONS_AUTO, 4);
    options.effort = POLARCONS_QUICK;
    options.target_bler = target;
    return options;
}

static int rising(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Half the erasure probabilities of the last k bits, or without a sequence of the best k. */
static double union_bound(const uint32_t *sequence, uint32_t k, double p) {
    double z[MOST];
    for (uint32_t i = 0; i < MOST; i++) {
        z[i] = p;
        for (uint32_t digit = MOST / 2; digit > 0; digit /= 2) {
            z[i] = i & digit ? z[i] * z[i] : 2 * z[i] - z[i] * z[i];
        }
    }
    if (sequence == NULL) {
        qsort(z, MOST, sizeof *z, rising);
    }
    double sum = 0;
    for (uint32_t i = 0; i < k; i++) {
        sum += z[sequence != NULL ? sequence[MOST - 1 - i] : i] / 2;
    }
    return sum;
}

static double needed_db(const uint32_t *sequence, uint32_t k, double target) {
    double good = 0;
    double bad = 1;
    for (uint32_t step = 0; step < 40; step++) {
        *(union_bound(sequence, k, (good + bad) / 2) < target ? &good : &bad) = (good + bad) / 2;
    }
    polarcons_channel *channel = channel_of(POLARCONS_BEC, good);
    const double db = polarcons_channel_equivalent_esn0(channel);
    polarcons_channel_destroy(channel);
    return db;
}

/* At this BLER the bound is nearly the truth, and what it lacks cancels in a gain. The tolerance
 * of the mean is a fifth of it. */
static void it_finds_the_best_order_and_its_true_gain(void) {
    const double target = 1e-6;
    const polarcons_family family = family_of(MOST, 0, 20, 44);
    polarcons_options options = brief_options(target);
    options.effort = POLARCONS_NORMAL;
    uint32_t ours[MOST];
    uint32_t standard[MOST];
    polarcons_sequence_report report = {.size = sizeof report};
    REQUIRE(polarcons_sequence_design(&family, NULL, POLARCONS_BEC, &options, ours, &report) ==
            POLARCONS_OK);
    for (uint32_t i = 0, kept = 0; i < NR_SEQUENCE_LENGTH; i++) {
        if (nr_sequence().bits[i] < MOST) {
            standard[kept++] = nr_sequence().bits[i];
        }
    }
    double mean = 0;
    for (uint32_t k = 20; k <= 44; k++) {
        CHECK_NEAR(needed_db(ours, k, target), needed_db(NULL, k, target), 0.03);
        mean += (needed_db(standard, k, target) - needed_db(ours, k, target)) / 25;
    }
    const uint32_t worst = report.worst_message_bits;
    CHECK(mean > 0.1);
    CHECK_NEAR(report.mean_gain_db, mean, mean / 5);
    CHECK_NEAR(report.worst_gain_db,
               needed_db(standard, worst, target) - needed_db(ours, worst, target), 0.04);
    CHECK(report.rival == POLARCONS_5G && report.formula_bits == MOST - (44 + 8 - 20));
}

static bool is_nested_well(const uint32_t *sequence, uint32_t n) {
    uint8_t mask[MOST] = {0};
    uint8_t scratch[MOST];
    bool sound = true;
    for (uint32_t i = n; sound && i-- > 0;) {
        sound = sequence[i] < n && !mask[sequence[i]]++ && mask_is_contiguous(mask, n, n, scratch);
    }
    return sound;
}

/* A later version's element, so that the stride is the caller's. */
static void longer_codes_leave_the_shortest_its_own_design(void) {
    const polarcons_options options = brief_options(1e-2);
    const polarcons_decoder list = decoder_of(POLARCONS_SCL, 2);
    const polarcons_family alone = family_of(16, 0, 3, 20);
    const polarcons_family all = family_of(64, 16 + 32, 3, 20);
    uint32_t own[16];
    uint32_t shared[64];
    polarcons_sequence_report reports[3];
    REQUIRE(polarcons_sequence_design(&alone, &list, POLARCONS_AWGN, &options, own, NULL) ==
            POLARCONS_OK);
    REQUIRE(polarcons_sequence_design(&all, &list, POLARCONS_AWGN, &options, shared, reports) ==
            POLARCONS_OK);
    CHECK(is_nested_well(shared, 64));
    for (uint32_t i = 0, rank = 0; i < 64 && rank < 16 - 3; i++) {
        CHECK(shared[i] >= 16 || shared[i] == own[rank++]);
    }
    for (uint32_t i = 0; i < 3; i++) {
        CHECK(reports[i].length == 16U << i);
        CHECK(reports[i].most_message_bits == MIN(16U << i, 20));
    }
}

static void every_decoder_channel_and_extreme_gives_an_order(void) {
    const double targets[] = {0.5, 1e-3, 1e-13, 1e-2};
    for (uint32_t i = 0; i < 8; i++) {
        const polarcons_decoder decoder = decoder_of((polarcons_decoder_kind)(i % 4), 2);
        const polarcons_options options = brief_options(targets[(i + i / 4 * 2) % 4]);
        polarcons_family family = family_of(8, i < 2 ? 2 + 4 : 0, 1, 8);
        family.crc_bits = family.crc_polynomial = decoder.kind >= POLARCONS_DSCF;
        uint32_t sequence[8];
        CHECK(polarcons_sequence_design(&family, &decoder,
                                        (polarcons_channel_kind)((i + i / 4) % 4), &options,
                                        sequence, NULL) == POLARCONS_OK &&
              is_nested_well(sequence, 8));
    }
}

static void interruptions_and_threads_change_nothing(void) {
    static store saved;
    const polarcons_family family = family_of(32, 16, 6, 12);
    polarcons_options options = brief_options(1e-4);
    uint32_t sequences[2][32];
    polarcons_sequence_report reports[2][2] = {{{.size = sizeof **reports}},
                                               {{.size = sizeof **reports}}};
    options.threads = 3;
    REQUIRE(polarcons_sequence_design(&family, NULL, POLARCONS_AWGN, &options, sequences[0],
                                      reports[0]) == POLARCONS_OK);
    options.threads = 1;
    options.progress = count_calls;
    options.progress_context = &saved;
    uint32_t runs = 0;
    polarcons_status status = POLARCONS_CANCELLED;
    for (; status == POLARCONS_CANCELLED && runs < 200; runs++) {
        saved.calls = 0;
        saved.cancel_at = 1000;
        REQUIRE(polarcons_checkpoint_create(saved.bytes, saved.size, keep, &saved,
                                            &options.checkpoint) == POLARCONS_OK);
        status = polarcons_sequence_design(&family, NULL, POLARCONS_AWGN, &options, sequences[1],
                                           reports[1]);
        polarcons_checkpoint_destroy(options.checkpoint);
    }
    CHECK(status == POLARCONS_OK && runs > 3);
    CHECK(memcmp(sequences[0], sequences[1], sizeof *sequences) == 0);
    CHECK(reports[0][1].mean_gain_db == reports[1][1].mean_gain_db);
    CHECK(reports[0][1].worst_gain_db == reports[1][1].worst_gain_db);
}

static polarcons_status try_design(polarcons_family family, polarcons_decoder_kind decoder,
                                   polarcons_channel_kind kind, double target) {
    uint32_t sequence[MOST];
    const polarcons_options options = brief_options(target);
    const polarcons_decoder chosen = decoder_of(decoder, 2);
    return polarcons_sequence_design(&family, &chosen, kind, &options, sequence, NULL);
}

static void bad_requests_are_refused(void) {
    const polarcons_family good = family_of(16, 0, 1, 16);
    const polarcons_family bad_lengths[] = {family_of(24, 0, 1, 8), family_of(8192, 0, 1, 8),
                                            family_of(16, 16, 1, 8), family_of(16, 1, 1, 8)};
    const polarcons_family bad_sizes[] = {family_of(16, 0, 0, 8), family_of(16, 0, 9, 8),
                                          family_of(16, 0, 17, 20), family_of(16, 4, 5, 8)};
    for (size_t i = 0; i < 4; i++) {
        CHECK(try_design(bad_lengths[i], POLARCONS_SC, POLARCONS_AWGN, 0.1) ==
              POLARCONS_BAD_LENGTH);
        CHECK(try_design(bad_sizes[i], POLARCONS_SC, POLARCONS_AWGN, 0.1) ==
              POLARCONS_BAD_DIMENSION);
    }
    CHECK(try_design(good, POLARCONS_DSCF, POLARCONS_AWGN, 0.1) == POLARCONS_NEEDS_CRC);
    CHECK(try_design(good, POLARCONS_SC, POLARCONS_TABLE, 0.1) == POLARCONS_BAD_CHANNEL);
    CHECK(try_design(good, POLARCONS_SC, POLARCONS_AWGN, 0) == POLARCONS_BAD_ARGUMENT);
    CHECK(polarcons_sequence_design(NULL, NULL, POLARCONS_AWGN, NULL, NULL, NULL) ==
          POLARCONS_BAD_ARGUMENT);
}

int main(void) {
    RUN(it_finds_the_best_order_and_its_true_gain);
    RUN(longer_codes_leave_the_shortest_its_own_design);
    RUN(every_decoder_channel_and_extreme_gives_an_order);
    RUN(interruptions_and_threads_change_nothing);
    RUN(bad_requests_are_refused);
    return TESTS_END();
}
