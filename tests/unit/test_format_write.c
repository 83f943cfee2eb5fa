/* What we write: escaped text, exact numbers, shard bounds and checkpoint files. */
#include "check.h"
#include "format/digest.h"
#include "format/simulation.h"

#include <string.h>

static void named_row(const void *name, size_t index, result_row *row) {
    (void)index;
    row_add_text(row, "name", name);
    row_add_number(row, "x", CELL_RATE, NAN);
}

static bool written_as(data_format format, const char *name, const char *wanted) {
    char text[200] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    REQUIRE(out != NULL);
    rows_write(out, format, 1, named_row, name);
    fclose(out);
    return strcmp(text, wanted) == 0;
}

static void names_stay_text(void) {
    CHECK(written_as(FORMAT_JSON, "a\"\\\n\xFF\xC3\xA9",
                     "[\n  {\"name\": \"a\\\"\\\\\\u000a\xEF\xBF\xBD\xC3\xA9\", \"x\": null}]"));
    CHECK(written_as(FORMAT_CSV, "a,\"b\"", "name,x\n\"a,\"\"b\"\"\",\n"));
    CHECK(written_as(FORMAT_CSV, "@SUM(1)", "name,x\n'@SUM(1),\n"));
    CHECK(written_as(FORMAT_CSV, " -1+2", "name,x\n' -1+2,\n"));
    CHECK(written_as(FORMAT_CSV, "\t=1", "name,x\n?=1,\n"));
    CHECK(written_as(FORMAT_TABLE, "\xC3\xA9\033[2J", "name   x\n\xC3\xA9?[2J  -\n"));
}

static void settings_read_back_exactly(void) {
    uint64_t state = 1;
    for (int i = 0; i < 1000; i++) {
        const double value = ldexp((double)test_random(&state), i % 100 - 120);
        CHECK(strtod(number_exact(value).text, NULL) == value);
    }
    CHECK(strcmp(number_exact(0.3367).text, "0.3367") == 0);
}

static void shards_split_frames_without_overflow(void) {
    for (uint64_t index = 0; index <= 7; index++) {
        CHECK(shard_first_frame(100, index, 7) == index * 100 / 7);
    }
    CHECK(shard_first_frame(UINT64_MAX, 2, 3) == UINT64_MAX / 3 * 2);
    CHECK(shard_first_frame(UINT64_MAX, 999999, 999999) == UINT64_MAX);
}

static void stored_checkpoint_opens_and_any_damage_shows(void) {
    const uint64_t fingerprint = UINT64_C(0xC49314A1491D707A);
    uint8_t bytes[4096];
    FILE *file = fopen("tests/samples/checkpoint-1.bin", "rb");
    REQUIRE(file != NULL);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    problem why;
    REQUIRE(checkpoint_file_check(bytes, size, fingerprint, &why));
    CHECK(!checkpoint_file_check(bytes, size, fingerprint + 1, &why));

    uint8_t header[CHECKPOINT_HEADER_SIZE];
    checkpoint_file_header(fingerprint, bytes + sizeof header, size - sizeof header, header);
    CHECK(memcmp(header, bytes, sizeof header) == 0);

    for (size_t i = 0; i < size; i++) {
        CHECK(!checkpoint_file_check(bytes, i, fingerprint, &why));
        bytes[i] ^= 1;
        CHECK(!checkpoint_file_check(bytes, size, fingerprint, &why));
        bytes[i] ^= 1;
    }
    bytes[16] = CHECKPOINT_FILE_VERSION + 1;
    CHECK(!checkpoint_file_check(bytes, size, fingerprint, &why) && strstr(why.text, "newer"));
}

int main(void) {
    RUN(names_stay_text);
    RUN(settings_read_back_exactly);
    RUN(shards_split_frames_without_overflow);
    RUN(stored_checkpoint_opens_and_any_damage_shows);
    return TESTS_END();
}
