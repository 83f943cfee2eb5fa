#include "check.h"
#include "support/common.h"
#include "support/statistics.h"

static void normal_tail_matches_tables(void) {
    CHECK(normal_tail(0) == 0.5);
    CHECK_NEAR(normal_tail(1), 0.158655253931457, 1e-15);
    CHECK_NEAR(normal_tail(10) / 7.61985302416e-24, 1, 1e-11);
    CHECK_NEAR(normal_tail_inverse(0.025), 1.959963984540054, 1e-14);
    CHECK_NEAR(normal_tail_inverse(0.999), -3.090232306167813, 1e-13);
}

static void normal_tail_inverse_holds_to_the_ends(void) {
    for (int step = 1; step <= 3000; step++) {
        const double probability = pow(10, -step / 10.0);
        CHECK_NEAR(normal_tail(normal_tail_inverse(probability)) / probability, 1, 1e-11);
    }
    CHECK(normal_tail_inverse(0.5) == 0);
    CHECK_NEAR(normal_tail_inverse(0.5 - 1e-12), sqrt(2 * M_PI) * 1e-12, 1e-15);
    CHECK(normal_tail_inverse(0) == HUGE_VAL);
    CHECK(normal_tail_inverse(1) == -HUGE_VAL);
    CHECK_NEAR(normal_tail_inverse(5e-324), 38.467, 1e-3);
}

static void student_quantile_matches_tables(void) {
    CHECK_NEAR(student_quantile(1), tan(0.475 * M_PI), 1e-10);
    CHECK_NEAR(student_quantile(2), 0.95 * sqrt(2 / (1 - 0.95 * 0.95)), 1e-10);
    CHECK_NEAR(student_quantile(5), 2.570582, 1e-6);
    CHECK_NEAR(student_quantile(30), 2.042272, 1e-6);
    CHECK_NEAR(student_quantile(200), 1.971896, 1e-6);
    CHECK_NEAR(student_quantile(1000), 1.962339, 1e-6);
    CHECK_NEAR(student_quantile(UINT64_MAX), 1.959964, 1e-6);
}

/* P(X <= k), term by term from 0. */
static double binomial_sum(uint64_t k, uint64_t n, double p) {
    double log_term = (double)n * log1p(-p);
    double sum = exp(log_term);
    for (uint64_t i = 0; i < k; i++) {
        log_term += log((double)(n - i) / (double)(i + 1) * p / (1 - p));
        sum += exp(log_term);
    }
    return sum;
}

static void check_both_tails(uint64_t k, uint64_t n) {
    const interval found = binomial_interval(k, n);
    CHECK(k > 0 ? fabs(binomial_sum(k - 1, n, found.low) - 0.975) < 1e-7 : found.low == 0);
    CHECK(k < n ? fabs(binomial_sum(k, n, found.high) - 0.025) < 1e-7 : found.high == 1);
}

static void binomial_interval_leaves_the_right_tails(void) {
    for (uint64_t n = 1; n <= 45; n++) {
        for (uint64_t k = 0; k <= n; k++) {
            check_both_tails(k, n);
        }
    }
    const uint64_t counts[] = {0, 1, 100, 10000, 10001, 30000};
    const uint64_t trials[] = {30001, 60000, 1000000000, UINT64_C(1000000000000000000)};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        for (size_t j = i == 5; j < COUNT_OF(trials); j++) {
            check_both_tails(counts[i], trials[j]);
        }
    }
}

static void binomial_interval_reaches_its_limits(void) {
    const interval none = binomial_interval(0, 0);
    CHECK(none.low == 0 && none.high == 1);
    const uint64_t trials = UINT64_C(1000000000000000000);
    const interval poisson = binomial_interval(10, trials);
    CHECK_NEAR(poisson.low * 1e18, 4.7954, 1e-4);
    CHECK_NEAR(poisson.high * 1e18, 18.3904, 1e-4);
    const interval normal = binomial_interval(trials / 2, trials);
    CHECK_NEAR((normal.high - normal.low) * 1e9, 1.959964, 1e-5);
}

int main(void) {
    RUN(normal_tail_matches_tables);
    RUN(normal_tail_inverse_holds_to_the_ends);
    RUN(student_quantile_matches_tables);
    RUN(binomial_interval_leaves_the_right_tails);
    RUN(binomial_interval_reaches_its_limits);
    return TESTS_END();
}
