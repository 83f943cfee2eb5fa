/* Replays tests/fuzz/corpus: the fuzzer's seeds, and its findings, whose names start with "found-".
 */
#include "check.h"
#include "fuzz_parsers.h"

#include <glob.h>

enum { MOST_BYTES = 8192, MUTATIONS = 200 };

static void for_each_file(const char *pattern, void (*use)(uint8_t *bytes, size_t size)) {
    glob_t paths;
    REQUIRE(glob(pattern, 0, NULL, &paths) == 0);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        static uint8_t bytes[MOST_BYTES];
        FILE *file = fopen(paths.gl_pathv[i], "rb");
        REQUIRE(file != NULL);
        const size_t size = fread(bytes, 1, sizeof bytes, file);
        REQUIRE(fclose(file) == 0 && size > 0 && size < sizeof bytes);
        const int before = failed_checks;
        use(bytes, size);
        if (failed_checks != before) {
            printf("    in %s\n", paths.gl_pathv[i]);
        }
    }
    globfree(&paths);
}

static void check_accepted(uint8_t *bytes, size_t size) {
    CHECK(fuzz_parsers(bytes, size) > 0);
}

static void damage(uint8_t *bytes, size_t size) {
    for (size_t kept = 0; kept <= size; kept++) {
        fuzz_parsers(bytes, kept);
    }
    uint64_t state = size;
    for (int i = 0; i < MUTATIONS && size > 0; i++) {
        uint8_t *byte = &bytes[test_random(&state) % size];
        const uint8_t original = *byte;
        *byte = i % 2 == 0 ? (uint8_t)test_random(&state) : bytes[test_random(&state) % size];
        fuzz_parsers(bytes, size);
        *byte = original;
    }
}

/* A seed that every parser refuses would lead the fuzzer nowhere. */
static void every_seed_is_accepted(void) {
    for_each_file("tests/fuzz/corpus/seed-*", check_accepted);
}

static void parsers_keep_their_promises_on_cut_and_damaged_files(void) {
    for_each_file("tests/fuzz/corpus/*", damage);
}

int main(void) {
    RUN(every_seed_is_accepted);
    RUN(parsers_keep_their_promises_on_cut_and_damaged_files);
    return TESTS_END();
}
