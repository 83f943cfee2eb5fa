#include "format/plot/plot_axes.h"

#include <math.h>

enum { LINE_SAMPLE = 44, MARKER_SAMPLE = 12, SAMPLE_GAP = 6, ENTRY_GAP = 14, ROW_GAP = 2 };

plot_legend plot_legend_start(FILE *out, double left, double right, double top) {
    return (plot_legend){out, left, right, left, top, top};
}

static void draw_sample(FILE *out, double x, double y, double width, const svg_style *style) {
    if (style->dashes != NULL) {
        svg_path_begin(out, style->colour, 1.5, style->dashes);
        fprintf(out, "M%.1f %.1fh%.1f", x, y, width);
        svg_path_end(out);
    }
    svg_marker_draw(out, x + width / 2, style->marker == SVG_ARROW_DOWN ? y - 6 : y, style);
}

void plot_legend_add(plot_legend *legend, const svg_style *style, const char *name) {
    if (name == NULL || *name == '\0') {
        return;
    }
    const double sample = style->dashes != NULL ? LINE_SAMPLE : MARKER_SAMPLE;
    const double indent = sample + SAMPLE_GAP;
    const double room = legend->right - legend->left - indent;
    const double width = indent + fmin(svg_text_width(name), room);
    if (legend->x > legend->left && legend->x + width > legend->right) {
        legend->x = legend->left;
        legend->top = legend->bottom + ROW_GAP;
    }
    if (legend->out != NULL) {
        draw_sample(legend->out, legend->x, legend->top + 8.5, sample, style);
        svg_text(legend->out, legend->x + indent, legend->top + 13, "start", room, name);
    }
    legend->x += width + ENTRY_GAP;
    legend->bottom = legend->top + SVG_LINE_HEIGHT * (double)svg_line_count(name, room);
}

/* Okabe and Ito's colours, less the yellow, which vanishes on white. The lists' lengths share no
 * factor, so dashes and markers tell 30 curves apart without any colour. */
svg_style plot_curve_style(size_t index) {
    static const char *const colours[] = {"#0072B2", "#D55E00", "#009E73", "#000000",
                                          "#CC79A7", "#E69F00", "#56B4E9"};
    static const char *const dashes[] = {"none", "7 3", "2 2.5", "9 3 2 3", "13 4"};
    static const svg_marker markers[] = {SVG_CIRCLE,  SVG_SQUARE, SVG_TRIANGLE,
                                         SVG_DIAMOND, SVG_CROSS,  SVG_PLUS};
    return (svg_style){colours[index % 7], dashes[index % 5], markers[index % 6],
                       (index + index / 6) % 2 == 1};
}
