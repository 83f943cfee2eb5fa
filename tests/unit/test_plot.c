#include "check.h"
#include "format/plot/plot.h"
#include "format/plot/plot_axes.h"

#include <string.h>

enum { LONGEST = 1 << 20 };

static char *text;
static size_t text_size;

/* What is written to the stream is in `text` once it is closed. */
static FILE *capture(void) {
    free(text);
    FILE *out = open_memstream(&text, &text_size);
    REQUIRE(out != NULL);
    return out;
}

static size_t occurrences(const char *part) {
    size_t count = 0;
    for (const char *at = strstr(text, part); at != NULL; at = strstr(at + 1, part)) {
        count++;
    }
    return count;
}

static bool tags_nest(void) {
    const char *open_names[16];
    size_t depth = 0;
    for (const char *tag = strstr(text, "<svg"); tag != NULL; tag = strchr(tag + 1, '<')) {
        const char *end = strpbrk(tag + 1, "<>");
        if (end == NULL || *end != '>' || depth == 16) {
            return false;
        }
        if (tag[1] == '/') {
            if (depth == 0 || strncmp(open_names[--depth], tag + 2, (size_t)(end - tag - 2)) != 0) {
                return false;
            }
        } else if (end[-1] != '/') {
            open_names[depth++] = tag + 1;
        }
    }
    return depth == 0;
}

static void check_document(FILE *out, bool written) {
    REQUIRE(fclose(out) == 0);
    CHECK(written);
    CHECK(occurrences("</svg>\n") == 1);
    CHECK(tags_nest());
    CHECK(occurrences("nan") == 0 && occurrences("inf") == occurrences("information"));
    CHECK(occurrences("href") == 0);
}

static void draw_bler(const plot_bler *plot) {
    FILE *out = capture();
    check_document(out, plot_bler_write(out, plot));
}

static void draw_profile(const plot_profile *plot) {
    FILE *out = capture();
    check_document(out, plot_profile_write(out, plot));
}

static void draw_masks(const plot_masks *plot) {
    FILE *out = capture();
    check_document(out, plot_masks_write(out, plot));
}

static void any_bytes_become_xml_text(void) {
    static const char *const cases[][2] = {
        {"a<b&\"c\".txt>", "a&lt;b&amp;&quot;c&quot;.txt&gt;"},
        {"é日😀", "é日😀"},
        {"\x01\n\x7F\xC2\x85", "&#xFFFD;&#xFFFD;&#xFFFD;&#xFFFD;"}, /* controls */
        {"\xFFx\x80", "&#xFFFD;x&#xFFFD;"},
        {"\xC0\xBC", "&#xFFFD;&#xFFFD;"},                         /* an overlong '<' */
        {"\xED\xA0\x80", "&#xFFFD;&#xFFFD;&#xFFFD;"},             /* a surrogate */
        {"\xEF\xBF\xBF", "&#xFFFD;"},                             /* U+FFFF */
        {"\xF4\x90\x80\x80", "&#xFFFD;&#xFFFD;&#xFFFD;&#xFFFD;"}, /* past U+10FFFF */
        {"\xE6\x97", "&#xFFFD;&#xFFFD;"},                         /* cut short */
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        FILE *out = capture();
        svg_escape(out, cases[i][0]);
        REQUIRE(fclose(out) == 0);
        CHECK(strcmp(text, cases[i][1]) == 0);
    }
}

static void names_are_escaped_in_every_place(void) {
    const char *name = "a<b&\"c\".txt";
    const char *escaped = "a&lt;b&amp;&quot;c&quot;.txt";
    const plot_point point = {1, 1e-3, 5e-4, 2e-3};
    const plot_curve curve = {name, &point, 1};
    draw_bler(&(plot_bler){name, name, false, &curve, 1, curve, curve, curve, {0}, 0, NULL});
    CHECK(occurrences(escaped) == 7); /* the title twice, the axis, the curve, three limits */
    draw_masks(&(plot_masks){name, &(plot_mask){name, (const uint8_t[]){0, 1}, 2, NULL, 1}, 1});
    CHECK(occurrences(escaped) == 3);
}

static void long_names_wrap_and_lose_nothing(void) {
    char name[601] = "";
    for (size_t i = 0; i < 600; i += 3) {
        memcpy(name + i, "日", sizeof "日");
    }
    draw_bler(&(plot_bler){.curves = &(plot_curve){name, NULL, 0}, .curve_count = 1});
    CHECK(occurrences("日") == 200);
    CHECK(occurrences(">日") >= 200 * SVG_FONT_SIZE / (CHART_RIGHT - CHART_LEFT) + 1);
}

static void axes_place_values(void) {
    const plot_chart chart = plot_chart_place(plot_axis_linear((plot_range){-1, 3}),
                                              plot_axis_logarithmic((plot_range){2e-6, 0.3}), NULL);
    CHECK_NEAR(plot_chart_x(&chart, 1), (CHART_LEFT + CHART_RIGHT) / 2.0, 1e-9);
    CHECK(plot_chart_x(&chart, -1) > CHART_LEFT && plot_chart_x(&chart, 3) < CHART_RIGHT);
    CHECK_NEAR(chart.x.step, 0.5, 1e-12);
    CHECK_NEAR(plot_chart_y(&chart, 1), chart.top, 1e-9);
    CHECK_NEAR(plot_chart_y(&chart, 1e-3), (chart.top + chart.bottom) / 2, 1e-9);
    CHECK_NEAR(plot_chart_y(&chart, 1e-6), chart.bottom, 1e-9);
}

static void curves_join_their_points_from_left_to_right(void) {
    const plot_point points[] = {{2, 1e-4, 1e-4, 1e-4}, {0, 1, 1, 1}, {1, 1e-2, 1e-2, 1e-2}};
    draw_bler(&(plot_bler){.curves = &(plot_curve){"a", points, 3}, .curve_count = 1});
    /* The frame spans y = 20 to 380, and x = 70 to 614 with 4 % of the data to spare each side. */
    CHECK(occurrences("M90.1 20.0L342.0 200.0L593.9 380.0\"") == 1);
    CHECK(occurrences("upper bound") == 0);
}

static void a_point_without_errors_is_a_bound_off_the_line(void) {
    const plot_point points[] = {{0, 1e-2, 5e-3, 2e-2}, {1, 0, 0, 3e-6}};
    draw_bler(&(plot_bler){.curves = &(plot_curve){"a", points, 2}, .curve_count = 1});
    CHECK(occurrences("upper bound") == 1);
    CHECK(occurrences("L593.9") == 0 && occurrences("M593.9") == 2); /* grid and arrow */
    /* The axis ends at 1e-3, as without the bound, and the arrow's head touches it. */
    CHECK(occurrences("M593.9 367.0") == 1);
}

static void only_probabilities_over_a_decade_get_a_log_axis(void) {
    plot_point points[] = {{0.001, 0.1, 0.1, 0.1}, {0.01, 0.2, 0.2, 0.2}, {0.1, 0.3, 0.3, 0.3}};
    plot_bler plot = {.curves = &(plot_curve){"a", points, 3}, .curve_count = 1};
    draw_bler(&plot);
    CHECK(occurrences("L342.0") == 0);
    plot.x_is_probability = true;
    draw_bler(&plot);
    CHECK(occurrences("L342.0") == 1);
    points[0].x = 0;
    draw_bler(&plot);
    CHECK(occurrences("L342.0") == 0);
}

static void degenerate_data_still_makes_a_picture(void) {
    const double values[] = {0, -1, 1, 5e-324, 1e-300, 100, NAN, INFINITY};
    const size_t count = sizeof values / sizeof *values;
    for (size_t i = 0; i < count * count * count; i++) {
        const double a = values[i % count], b = values[i / count % count];
        const double c = values[i / count / count];
        const plot_point points[] = {{a, b, c, c}, {c, a, b, b}};
        const plot_curve curve = {NULL, points, 1 + i % 2};
        draw_bler(&(plot_bler){NULL,
                               NULL,
                               true,
                               &curve,
                               1,
                               {"converse", points, 2},
                               {0},
                               {"limit", points, 2},
                               {"light", points, 2},
                               c,
                               NULL});
        draw_profile(&(plot_profile){NULL, (const double[]){a, b}, 2, c, 0});
        draw_profile(&(plot_profile){NULL, (const double[]){a, b}, 2, c, 2e-13});
    }
    draw_bler(&(plot_bler){0});
    draw_profile(&(plot_profile){0});
    draw_masks(&(plot_masks){0});
}

static void the_profile_splits_bits_at_gamma(void) {
    const double probabilities[] = {0, 0.1, 1e-3, 9e-4, 0, 1e-6, 1e-200, 0};
    draw_profile(&(plot_profile){NULL, probabilities, 8, 1e-3, 0});
    CHECK(occurrences("h.01") == 5);
    CHECK(occurrences("at or above γ: 2<") == 1 && occurrences("below γ: 3<") == 1);
    CHECK(occurrences("off the scale: 1<") == 1);
}

static void a_clip_is_no_floor(void) {
    const double probabilities[] = {9.4e-14, 1e-4, 1e-6, 9.3e-14};
    draw_profile(&(plot_profile){NULL, probabilities, 4, 0, 2e-13});
    CHECK(occurrences("off the scale: 2<") == 1);
    CHECK(occurrences("&#x2212;6<") == 1 && occurrences("&#x2212;7<") == 0);
    draw_profile(&(plot_profile){NULL, probabilities, 1, 0, 2e-13});
    CHECK(occurrences("off the scale: 1<") == 1 && occurrences("&#x2212;14<") == 0);
}

static void masks_run_down_columns_and_mark_differences(void) {
    const uint8_t first[] = {0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 1, 1, 1, 1, 1, 1};
    const uint8_t second[] = {0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1};
    const plot_mask masks[] = {{"a", first, 16, NULL, 1}, {"b", second, 16, NULL, 1}};
    draw_masks(&(plot_masks){NULL, masks, 1});
    CHECK(occurrences("\"M0 0h1v4h-1zM1 0h1v3h-1zM2 0h1v1h-1z\"") == 1);
    CHECK(occurrences("unlike") == 0);
    draw_masks(&(plot_masks){NULL, masks, 2});
    CHECK(occurrences("M1.5 2.5h.01") == 1 && occurrences("M2.5 1.5h.01") == 1);
    CHECK(occurrences("h.01") == 2 && occurrences("unlike") == 2);
}

static void the_longest_code_makes_a_small_file(void) {
    static uint8_t bits[2][LONGEST];
    static double probabilities[LONGEST];
    uint64_t state = 1;
    for (size_t i = 0; i < LONGEST; i++) {
        bits[0][i] = bits[1][i] = test_random(&state) & 1U;
        probabilities[i] = pow(10, -(double)(test_random(&state) % 15000) / 1000);
    }
    bits[1][LONGEST - 1] ^= 1U;
    const plot_mask masks[] = {{"a", bits[0], LONGEST, NULL, 1}, {"b", bits[1], LONGEST, NULL, 1}};
    draw_masks(&(plot_masks){NULL, masks, 2});
    CHECK(text_size < 200000 && occurrences("M63.5 63.5h.01") == 1);
    draw_profile(&(plot_profile){NULL, probabilities, LONGEST, 0, 0});
    CHECK(text_size < 1000000);
}

static void a_failed_write_is_reported(void) {
    FILE *read_only = fopen("/dev/null", "r");
    REQUIRE(read_only != NULL);
    CHECK(!plot_bler_write(read_only, &(plot_bler){0}));
    CHECK(!plot_profile_write(read_only, &(plot_profile){0}));
    CHECK(!plot_masks_write(read_only, &(plot_masks){0}));
    fclose(read_only);
}

int main(void) {
    RUN(any_bytes_become_xml_text);
    RUN(names_are_escaped_in_every_place);
    RUN(long_names_wrap_and_lose_nothing);
    RUN(axes_place_values);
    RUN(curves_join_their_points_from_left_to_right);
    RUN(a_point_without_errors_is_a_bound_off_the_line);
    RUN(only_probabilities_over_a_decade_get_a_log_axis);
    RUN(degenerate_data_still_makes_a_picture);
    RUN(the_profile_splits_bits_at_gamma);
    RUN(a_clip_is_no_floor);
    RUN(masks_run_down_columns_and_mark_differences);
    RUN(the_longest_code_makes_a_small_file);
    RUN(a_failed_write_is_reported);
    free(text);
    return TESTS_END();
}
