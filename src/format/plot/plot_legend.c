#include "format/plot/plot_legend.h"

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
