/* Each test prints "ok NAME" or "FAIL NAME"; tests/run.sh counts those lines. */
#ifndef POLARCONS_TESTS_CHECK_H
#define POLARCONS_TESTS_CHECK_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int failed_checks;

static inline bool check_that(bool holds, const char *text, const char *file, int line) {
    if (!holds && failed_checks++ < 20) {
        printf("  %s:%d: %s\n", file, line, text);
    }
    return holds;
}

static inline bool check_near(double got, double want, double tolerance, const char *text,
                              const char *file, int line) {
    const bool holds = check_that(fabs(got - want) <= tolerance, text, file, line);
    if (!holds && failed_checks <= 20) {
        printf("    got %.9g, want %.9g within %.3g\n", got, want, tolerance);
    }
    return holds;
}

static inline void run_test(void (*test)(void), const char *name) {
    const int before = failed_checks;
    test();
    printf("%s %s\n", failed_checks == before ? "ok" : "FAIL", name);
    fflush(stdout);
}

/* SplitMix64: test inputs that owe nothing to the library's generator. */
static inline uint64_t test_random(uint64_t *state) {
    uint64_t x = (*state += 0x9E3779B97F4A7C15U);
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

#define CHECK(condition) check_that((condition), #condition, __FILE__, __LINE__)
#define CHECK_NEAR(got, want, tolerance) check_near(got, want, tolerance, #got, __FILE__, __LINE__)
/* For steps that the rest of the test cannot do without. */
#define REQUIRE(condition) (CHECK(condition) ? (void)0 : exit(1))
#define RUN(test) run_test(test, #test)
#define TESTS_END() (failed_checks != 0)

#endif
