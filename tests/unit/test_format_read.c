/* The parsers, on input as people save it and on input that they must refuse. */
#include "check.h"
#include "format/mask.h"
#include "format/text/text.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* The mask's digits, or else the complaint. */
static problem read_mask(const void *bytes, size_t size, mask_hints hints) {
    problem outcome = {0};
    byte_string text = {0};
    run_record record;
    record_start(&record);
    if (text_feed(&(text_decoder){0}, bytes, size, true, &text, &outcome) &&
        mask_read(text.bytes, &hints, &record, &outcome)) {
        REQUIRE(record.mask_length < sizeof outcome.text);
        memset(outcome.text, 0, sizeof outcome.text);
        for (uint32_t i = 0; i < record.mask_length; i++) {
            outcome.text[i] = (char)('0' + record.mask[i]);
        }
    }
    record_release(&record);
    free(text.bytes);
    return outcome;
}

static void expect_mask(const char *text, mask_hints hints) {
    const problem outcome = read_mask(text, strlen(text), hints);
    if (!CHECK(strcmp(outcome.text, "00010111") == 0)) {
        printf("    %s gave %s\n", text, outcome.text);
    }
}

static void masks_read_in_every_spelling(void) {
    static const char *const spellings[] = {
        "00010111",
        "0001\n0111\n",
        "0001 0111",
        "0\t0\t0\t1\t0\t1\t1\t1",
        "0;0;0;1;0;1;1;1;",
        "0\r0\r0\r1\r0\r1\r1\r1\r",
        "\"0\",\"0\",\"0\",\"1\",\"0\",\"1\",\"1\",\"1\"",
        "[0, 0, 0, 1, 0, 1, 1, 1]",
        "[0. 0. 0. 1.\n 0. 1. 1. 1.]",
        "0.000e+00 0e0 -0.0 1.000000000000000000e+00 0 1 +1 1.0",
        "[False False FALSE True false TRUE true True]",
        "array([0, 0, 0, 1,\n       0, 1, 1, 1], dtype=uint8)",
        "m = np.array([0, 0, 0, 1, 0, 1, 1, 1], dtype=np.int8)",
        "[np.False_, np.False_, np.int64(0), np.int64(1), 0, 1, 1, np.True_]",
        "mask = [0 0 0 1 ...\n 0 1 1 1]; % K = 4",
        "mask = logical([0;0;0;1;0;1;1;1]);",
        "mask =\n\n  1x8 logical array\n\n   0 0 0 1 0 1 1 1\n",
        "mask: 0001\n0111",
        "{0, 0, 0, 1, 0, 1, 1, 1} // from the firmware",
        "# 1 = information\n\n% 0101\n00010111 # 1\n\n",
        "N = 8\nPolar code (8,4)\n00010111",
        "5G mask, 2024-01-10\n00010111",
        "u0,u1,u2,u3,u4,u5,u6,u7\n0,0,0,1,0,1,1,1",
        "sep=;\nMaske f\xFCr Test\n0001\302\2400111\x1A",
        "```\n0001011\xEF\xBC\x91\n```",
        "{\"mask\": \"00010111\", \"other\": [{\"mask\": 1}], \"crc\": null}",
    };
    for (size_t i = 0; i < COUNT(spellings); i++) {
        expect_mask(spellings[i], (mask_hints){0});
    }
}

static void orders_and_indices_read_as_typed(void) {
    const mask_hints cut = {.has_ones = true, .ones = 4};
    expect_mask("8\nawgn\n0.436\n7 6 5 3 4 2 1 0 \n", cut);
    expect_mask("8\r\nAWGN\r\n0,436\r\n7,6,5,3,\r\n4,2,1,0", cut);
    expect_mask("# typed\n8 bec * 7 6 5 3 4 2 1 0", cut);
    const mask_hints listed = {.has_format = true, .format = FORMAT_INFO, .length = 8};
    expect_mask("index\n7\n3\n6.0\n5.000e+00\n", listed);
    expect_mask("info = [3, 5, 6, 7];", listed);
}

static void doubtful_masks_are_refused(void) {
    static const char *const cases[][2] = {
        {"10 11", "could be a mask or indices"},
        {"O0010111\n00010111", "line 1, column 1"},
        {"l 0 0 1\n0 1 1 1", "line 1, column 1"},
        {"0001\nend\n0111", "line 2, column 1"},
        {"a = [0 1]\nb = [0 1]", "line 2, column 1"},
        {"bit\nn/a\n0\n1", "line 2, column 1"},
        {"0 0.5", "'0.5' is not a mask digit"},
        {"0001.0 1", "not a mask digit"},
        {"0,0;1,0", "mixes commas and semicolons"},
        {"[0 0 ... 1 1]", "left out"},
        {"1", "length 1"},
        {"only words", "no mask digits"},
        {"{\"mask\": \"01\",}", "line 1, column 15"},
        {"{\"mask\": \"01\"} {}", "text follows"},
        {"{\"mask\": \"0121\"}", "character 3"},
        {"{\"mask\": \"01\", \"k\": 2}", "\"k\" is 2"},
        {"{\"mask\": \"01\", \"n\": 4}", "\"n\" is 4"},
        {"{\"mask\": \"01\", \"decoder\": {\"list_size\": 1e9}}", "\"list_size\""},
        {"{\"mask\": \"01\", \"channel\": {\"kind\": \"bsc\", \"p\": 0.7}}", "\"p\""},
        {"{\"mask\": \"01\", \"channel\": {\"kind\": \"table\", \"rows\": [[1]]}}", "\"rows\""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const problem outcome = read_mask(cases[i][0], strlen(cases[i][0]), (mask_hints){0});
        if (!CHECK(strstr(outcome.text, cases[i][1]) != NULL)) {
            printf("    %s gave %s\n", cases[i][0], outcome.text);
        }
    }
}

static void check_decodes_bytewise(const char *bytes, size_t size, const char *wanted) {
    text_decoder decoder = {0};
    byte_string text = {0};
    problem why;
    for (size_t i = 0; i < size; i++) {
        REQUIRE(text_feed(&decoder, bytes + i, 1, i + 1 == size, &text, &why));
    }
    CHECK(text.bytes && strcmp(text.bytes, wanted) == 0);
    free(text.bytes);
}

static void text_is_the_same_in_every_encoding(void) {
    /* An e with an accent, CRLF, a typographic minus sign and a digit. */
    const char *wanted = "\xC3\xA9\n-1";
    check_decodes_bytewise("\xEF\xBB\xBF\xC3\xA9\r\n\xE2\x88\x92\x31", 11, wanted);
    check_decodes_bytewise("\xFF\xFE\xE9\0\r\0\n\0\x12\x22\x31\0", 12, wanted);
    check_decodes_bytewise("\xFE\xFF\0\xE9\0\r\0\n\x22\x12\0\x31", 12, wanted);
    check_decodes_bytewise("\xE9\r\n-1", 5, "\xE9\n-1"); /* a comment may be in any code page */
    CHECK(strstr(read_mask("01\n1\0", 5, (mask_hints){0}).text, "line 2") != NULL);
}

static bool read_llrs(const char *text, float llrs[4]) {
    scanner scan = scan_start(text);
    double scratch[4];
    problem why;
    return scan_line(&scan) && list_read_floats(&scan, 4, "LLRs", scratch, llrs, &why);
}

static void llrs_keep_their_values(void) {
    static const char *const spellings[] = {"1.5 -2 0.25 3",
                                            "[1.5, -2., 2.5e-1, +3]",
                                            "1,5;-2;0,25;3",
                                            "1,5\t-2\t0,25\t3",
                                            "1.5,-2,.25,3",
                                            "[np.float64(1.5), -2, 0.25, 3]",
                                            "a,b,c,d\n\"1,5\",\"-2\",\"0,25\",\"3\""};
    float llrs[4] = {0};
    for (size_t i = 0; i < COUNT(spellings); i++) {
        CHECK(read_llrs(spellings[i], llrs));
        CHECK(llrs[0] == 1.5f && llrs[1] == -2 && llrs[2] == 0.25f && llrs[3] == 3);
    }
    CHECK(read_llrs("-1e-60 1e60 -Inf 0", llrs));
    CHECK(llrs[0] < 0 && llrs[1] == INFINITY && llrs[2] == -INFINITY && llrs[3] == 0);
    CHECK(!read_llrs("1,5;2,5", llrs));
    CHECK(!read_llrs("1 (2.5) 3 4", llrs));
    CHECK(!read_llrs("#DIV/0!,2,3,4\n1,2,3,4", llrs));
    CHECK(!read_llrs("NaN 1 2 3", llrs));
    CHECK(!read_llrs("1 2 3 4 5", llrs));
    CHECK(!read_llrs("1 2 3 1e999", llrs));
}

static void tables_read_as_spreadsheets_save_them(void) {
    static const char *const spellings[] = {"W(y given 0), W(y given 1)\n0.9,0.1\n0.1,0.9\n,\n",
                                            "p(y|x=0);p(y|x=1)\n0,9;0,1;\n0,1;0,9;",
                                            "90%\t10%\n10%\t90% % comment",
                                            "W = [0.9 0.1\n 0.1 0.9];"};
    static channel_table table;
    problem why;
    for (size_t i = 0; i < COUNT(spellings); i++) {
        CHECK(list_read_channel_table(spellings[i], &table, &why));
        CHECK(table.outputs == 2 && table.given_0[0] == 0.9 && table.given_1[0] == 0.1);
    }
    CHECK(!list_read_channel_table("0 0.9 0.1\n1 0.1 0.9", &table, &why));
    CHECK(!list_read_channel_table("title", &table, &why));
}

static void counts_are_exact(void) {
    uint64_t count = 0;
    CHECK(number_read_count("18446744073709551615", 20, &count) == NUMBER_OK);
    CHECK(count == UINT64_MAX);
    CHECK(number_read_count("2.5e8", 5, &count) == NUMBER_OK && count == 250000000);
    CHECK(number_read_count("18446744073709551616", 20, &count) == NUMBER_OVERFLOWS);
    CHECK(number_read_count("1e-1", 4, &count) == NUMBER_MALFORMED);
}

int main(void) {
    RUN(masks_read_in_every_spelling);
    RUN(orders_and_indices_read_as_typed);
    RUN(doubtful_masks_are_refused);
    RUN(text_is_the_same_in_every_encoding);
    RUN(llrs_keep_their_values);
    RUN(tables_read_as_spreadsheets_save_them);
    RUN(counts_are_exact);
    return TESTS_END();
}
