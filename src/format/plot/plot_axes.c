#include "format/plot/plot_axes.h"

#include <math.h>
#include <string.h>

#define SLACK 1e-9 /* keeps a value that rounding moved off a tick from adding another tick */

void plot_range_include(plot_range *range, double value) {
    const bool empty = range->least > range->most;
    range->least = empty ? value : fmin(range->least, value);
    range->most = empty ? value : fmax(range->most, value);
}

bool plot_is_positive(double value) {
    return value > 0 && isfinite(value);
}

/* The least of 1, 2 or 5 times a power of ten that is at least `rough`. */
static double round_step(double rough) {
    const double unit = pow(10, floor(log10(rough)));
    const double ratio = rough / unit - SLACK;
    if (ratio <= 2) {
        return ratio <= 1 ? unit : 2 * unit;
    }
    return ratio <= 5 ? 5 * unit : 10 * unit;
}

plot_axis plot_axis_linear(plot_range range) {
    if (range.least > range.most) {
        range = (plot_range){0, 1};
    }
    if (range.most - range.least <= 1e-4 * fabs(range.most) + 1e-100) {
        const double half = fabs(range.most) < 1e-100 ? 0.5 : 0.2 * fabs(range.most);
        range = (plot_range){range.least - half, range.most + half};
    }
    const double span = range.most - range.least;
    return (plot_axis){false, range.least - 0.04 * span, range.most + 0.04 * span,
                       round_step(span / 8)};
}

plot_axis plot_axis_logarithmic(plot_range range) {
    if (range.least > range.most) {
        range = (plot_range){1e-3, 1};
    }
    const double high = ceil(log10(range.most) - SLACK);
    const double low = fmin(floor(log10(range.least) + SLACK), high - 2);
    return (plot_axis){true, low, high, round_step(fmax((high - low) / 14, 1))};
}

plot_axis plot_axis_indices(double length) {
    const double span = fmax(length, 1);
    /* Longer numbers need fewer labels. */
    const double step = exp2(ceil(log2(span / (span > 1e5 ? 4 : 8))));
    return (plot_axis){false, -0.015 * span, 1.015 * span, fmax(step, 1)};
}

plot_chart plot_chart_place(plot_axis x, plot_axis y, const char *title) {
    const double top = svg_title_height(CHART_WIDTH, title) + 8;
    return (plot_chart){x, y, top, top + CHART_FRAME_HEIGHT};
}

static double pixel(const plot_chart *chart, const plot_axis *axis, double coordinate) {
    const double fraction = (coordinate - axis->low) / (axis->high - axis->low);
    if (axis == &chart->x) {
        return CHART_LEFT + (CHART_RIGHT - CHART_LEFT) * fraction;
    }
    return chart->bottom - CHART_FRAME_HEIGHT * fraction;
}

double plot_chart_x(const plot_chart *chart, double value) {
    return pixel(chart, &chart->x, chart->x.logarithmic ? log10(value) : value);
}

double plot_chart_y(const plot_chart *chart, double value) {
    return pixel(chart, &chart->y, chart->y.logarithmic ? log10(value) : value);
}

static void grid_line(FILE *out, const plot_chart *chart, const plot_axis *axis, double at) {
    if (axis == &chart->x) {
        fprintf(out, "M%.1f %.1fV%.1f", pixel(chart, axis, at), chart->top, chart->bottom);
    } else {
        fprintf(out, "M%d %.1fH%d", CHART_LEFT, pixel(chart, axis, at), CHART_RIGHT);
    }
}

static void draw_minor_grid(FILE *out, const plot_chart *chart, const plot_axis *axis) {
    if (!axis->logarithmic || axis->high - axis->low > 10) {
        return;
    }
    svg_path_begin(out, "#ececec", 0.6, "none");
    for (int decade = (int)floor(axis->low); decade < axis->high; decade++) {
        for (int digit = 2; digit < 10; digit++) {
            const double at = decade + log10(digit);
            if (at > axis->low && at < axis->high) {
                grid_line(out, chart, axis, at);
            }
        }
    }
    svg_path_end(out);
}

static void draw_tick_label(FILE *out, const plot_chart *chart, const plot_axis *axis, double at) {
    if (axis == &chart->x) {
        fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">", pixel(chart, axis, at),
                chart->bottom + 19);
    } else {
        fprintf(out, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">", CHART_LEFT - 6,
                pixel(chart, axis, at) + 5);
    }
    if (axis->logarithmic) {
        fputs("10<tspan dy=\"-5\" font-size=\"10\">", out);
    }
    fprintf(out, "%s%.7g%s</text>\n", at < 0 ? "&#x2212;" : "", fabs(at),
            axis->logarithmic ? "</tspan>" : "");
}

static void draw_ticks(FILE *out, const plot_chart *chart, const plot_axis *axis) {
    const double first = ceil(axis->low / axis->step - SLACK);
    const double last = floor(axis->high / axis->step + SLACK);
    for (int tick = 0; first + tick <= last; tick++) {
        const double at = (first + tick) * axis->step;
        svg_path_begin(out, "#ccc", 0.7, "none");
        grid_line(out, chart, axis, at);
        svg_path_end(out);
        draw_tick_label(out, chart, axis, at);
    }
}

/* Typesets a leading Es/N0 or Eb/N0 with italics and subscripts. */
static void write_label(FILE *out, const char *label) {
    if (label != NULL && (strncmp(label, "Es/N0", 5) == 0 || strncmp(label, "Eb/N0", 5) == 0)) {
        fprintf(out,
                "<tspan font-style=\"italic\">E</tspan><tspan dy=\"3\" font-size=\"10\">%c</tspan>"
                "<tspan dy=\"-3\">/</tspan><tspan font-style=\"italic\">N</tspan>"
                "<tspan dy=\"3\" font-size=\"10\">0</tspan><tspan dy=\"-3\">",
                label[1]);
        svg_escape(out, label + 5);
        fputs("</tspan>", out);
    } else {
        svg_escape(out, label);
    }
}

void plot_chart_draw(FILE *out, const plot_chart *chart, const char *x_label, const char *y_label) {
    draw_minor_grid(out, chart, &chart->x);
    draw_minor_grid(out, chart, &chart->y);
    draw_ticks(out, chart, &chart->x);
    draw_ticks(out, chart, &chart->y);
    svg_path_begin(out, "#000", 1, "none");
    fprintf(out, "M%d %.1fH%dV%.1fH%dz", CHART_LEFT, chart->top, CHART_RIGHT, chart->bottom,
            CHART_LEFT);
    svg_path_end(out);
    fprintf(out, "<text x=\"%d\" y=\"%.1f\" text-anchor=\"middle\" xml:space=\"preserve\">",
            (CHART_LEFT + CHART_RIGHT) / 2, chart->bottom + 39);
    write_label(out, x_label);
    fprintf(out,
            "</text>\n<text transform=\"translate(20 %.1f) rotate(-90)\" text-anchor=\"middle\">",
            (chart->top + chart->bottom) / 2);
    write_label(out, y_label);
    fputs("</text>\n", out);
}

void plot_chart_horizontal(FILE *out, const plot_chart *chart, double value,
                           const svg_style *style) {
    svg_path_begin(out, style->colour, 1.2, style->dashes);
    fprintf(out, "M%d %.1fH%d", CHART_LEFT, plot_chart_y(chart, value), CHART_RIGHT);
    svg_path_end(out);
}
