/* The SVG that the pictures share. Lengths are pixels, and y grows downwards. */
#ifndef POLARCONS_FORMAT_PLOT_SVG_H
#define POLARCONS_FORMAT_PLOT_SVG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum { SVG_FONT_SIZE = 13, SVG_LINE_HEIGHT = 17, SVG_MARGIN = 12 };

typedef enum {
    SVG_NO_MARKER,
    SVG_CIRCLE,
    SVG_SQUARE,
    SVG_TRIANGLE,
    SVG_DIAMOND,
    SVG_CROSS,
    SVG_PLUS,
    SVG_ARROW_DOWN /* hangs from its point, as an upper bound does */
} svg_marker;

enum { SVG_ARROW_LENGTH = 13 };

typedef struct {
    const char *colour;
    const char *dashes; /* "none" for a solid line, null for no line */
    svg_marker marker;
    bool hollow;
} svg_style;

/* Opens a white page and writes the title, which takes svg_title_height from the top. */
void svg_begin(FILE *out, double width, double height, const char *title);
double svg_title_height(double width, const char *title);
/* False if any write to `out` failed. */
bool svg_end(FILE *out);

/* Writes any bytes as XML text. What XML cannot hold becomes U+FFFD. */
void svg_escape(FILE *out, const char *text);
/* An estimate on the wide side, since the reader's machine picks the font. */
double svg_text_width(const char *text);
size_t svg_line_count(const char *text, double width);
/* Breaks `text` into lines of at most `width`; y is the first baseline. `anchor` is "start",
 * "middle" or "end". */
void svg_text(FILE *out, double x, double y, const char *anchor, double width, const char *text);

/* Opens a stroked path in the middle of its data, which the caller writes. */
void svg_path_begin(FILE *out, const char *colour, double thickness, const char *dashes);
void svg_path_end(FILE *out);
void svg_marker_draw(FILE *out, double x, double y, const svg_style *style);

#endif
