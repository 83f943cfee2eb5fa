/* Each bit's error probability against its index. */
#include "format/plot/plot_axes.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Limits the y axis. Reliable bits reach 1e-300, which would flatten the bits that matter. */
enum { MOST_DECADES = 12 };
/* Dots of one kind within a square of CELL pixels are drawn only once, to keep the file small. */
enum { CELL = 2, CELL_ROWS = CHART_FRAME_HEIGHT / CELL + 2 };

typedef enum { OFF_SCALE, ORDINARY, AT_GAMMA, KIND_COUNT, HIDDEN } dot_kind;

static const svg_style dot_styles[KIND_COUNT] = {
    [OFF_SCALE] = {"#aaa", NULL, SVG_CIRCLE, false},
    [ORDINARY] = {"#0072B2", NULL, SVG_CIRCLE, false},
    [AT_GAMMA] = {"#D55E00", NULL, SVG_SQUARE, false},
};
static const svg_style gamma_style = {"#000", "7 3", SVG_NO_MARKER, false};

static bool is_resolved(const plot_profile *plot, uint32_t index) {
    return !(plot->probabilities[index] < plot->resolution);
}

static plot_chart fit_chart(const plot_profile *plot) {
    plot_range y = PLOT_EMPTY_RANGE;
    for (uint32_t i = 0; i < plot->length; i++) {
        if (plot_is_positive(plot->probabilities[i]) && is_resolved(plot, i)) {
            plot_range_include(&y, plot->probabilities[i]);
        }
    }
    if (y.least > y.most && plot_is_positive(plot->resolution)) {
        y = (plot_range){plot->resolution, 100 * plot->resolution};
    }
    y.least = fmax(y.least, y.most * pow(10, 1 - MOST_DECADES));
    if (plot_is_positive(plot->gamma)) {
        plot_range_include(&y, plot->gamma);
    }
    return plot_chart_place(plot_axis_indices(plot->length), plot_axis_logarithmic(y), plot->title);
}

static dot_kind kind_of(const plot_chart *chart, const plot_profile *plot, uint32_t index) {
    const double probability = plot->probabilities[index];
    if (!plot_is_positive(probability)) {
        return HIDDEN;
    }
    if (plot_is_positive(plot->gamma) && probability >= plot->gamma) {
        return AT_GAMMA;
    }
    const bool too_low = plot_chart_y(chart, probability) > chart->bottom + 0.5;
    return too_low || !is_resolved(plot, index) ? OFF_SCALE : ORDINARY;
}

/* A dot is a stroke of almost no length, which its cap makes round or square. */
static void draw_dots(FILE *out, const plot_chart *chart, const plot_profile *plot, dot_kind kind) {
    bool drawn[CELL_ROWS] = {false};
    int column = -1;
    fprintf(out, "<g stroke-linecap=\"%s\">\n", kind == AT_GAMMA ? "square" : "round");
    svg_path_begin(out, dot_styles[kind].colour, plot->length <= 1024 ? 4.5 : 2.8, "none");
    for (uint32_t i = 0; i < plot->length; i++) {
        if (kind_of(chart, plot, i) != kind) {
            continue;
        }
        const double x = plot_chart_x(chart, i);
        const double y = is_resolved(plot, i)
                             ? fmin(plot_chart_y(chart, plot->probabilities[i]), chart->bottom)
                             : chart->bottom;
        if ((int)(x / CELL) != column) {
            column = (int)(x / CELL);
            memset(drawn, 0, sizeof drawn);
        }
        const int row = (int)((y - chart->top) / CELL);
        if (!drawn[row]) {
            drawn[row] = true;
            fprintf(out, "M%.1f %.1fh.01", x, y);
        }
    }
    svg_path_end(out);
    fputs("</g>\n", out);
}

/* Returns the legend's lower edge. */
static double lay_out_legend(FILE *out, const plot_chart *chart, const plot_profile *plot,
                             const uint32_t *counts) {
    plot_legend legend =
        plot_legend_start(out, CHART_LEFT, CHART_RIGHT, chart->bottom + CHART_LABELS_HEIGHT);
    if (plot_is_positive(plot->gamma)) {
        plot_legend_add(&legend, &gamma_style, phrase_of("γ = %g", plot->gamma).text);
        plot_legend_add(&legend, &dot_styles[AT_GAMMA],
                        phrase_of("at or above γ: %" PRIu32, counts[AT_GAMMA]).text);
        plot_legend_add(&legend, &dot_styles[ORDINARY],
                        phrase_of("below γ: %" PRIu32, counts[ORDINARY] + counts[OFF_SCALE]).text);
    }
    if (counts[OFF_SCALE] > 0) {
        plot_legend_add(&legend, &dot_styles[OFF_SCALE],
                        phrase_of("off the scale: %" PRIu32, counts[OFF_SCALE]).text);
    }
    return legend.bottom;
}

bool plot_profile_write(FILE *out, const plot_profile *plot) {
    const plot_chart chart = fit_chart(plot);
    uint32_t counts[HIDDEN + 1] = {0};
    for (uint32_t i = 0; i < plot->length; i++) {
        counts[kind_of(&chart, plot, i)]++;
    }
    svg_begin(out, CHART_WIDTH, lay_out_legend(NULL, &chart, plot, counts) + SVG_MARGIN,
              plot->title);
    plot_chart_draw(out, &chart, "Bit index", "Error probability");
    for (dot_kind kind = OFF_SCALE; kind < KIND_COUNT; kind++) {
        if (counts[kind] > 0) {
            draw_dots(out, &chart, plot, kind);
        }
    }
    if (plot_is_positive(plot->gamma)) {
        plot_chart_horizontal(out, &chart, plot->gamma, &gamma_style);
    }
    lay_out_legend(out, &chart, plot, counts);
    return svg_end(out);
}
