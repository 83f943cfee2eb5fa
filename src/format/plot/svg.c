#include "format/plot/svg.h"
#include "format/text/text.h"

#include <stdint.h>
#include <string.h>

enum { REPLACEMENT = 0xFFFD };

typedef struct {
    uint32_t code; /* REPLACEMENT for anything that must not be copied */
    size_t bytes;
} character;

static bool is_printable(uint32_t code) {
    const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return !control && !surrogate && code != 0xFFFE && code != 0xFFFF && code <= 0x10FFFF;
}

static character next_character(const char *text) {
    uint32_t code = 0;
    const size_t length = text_character(text, &code);
    return (character){length > 0 && is_printable(code) ? code : REPLACEMENT,
                       length > 0 ? length : 1};
}

static void escape_span(FILE *out, const char *text, const char *end) {
    static const char *const entities[0x80] = {
        ['<'] = "&lt;", ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;"};
    while (text < end) {
        const character next = next_character(text);
        if (next.code == REPLACEMENT) {
            fputs("&#xFFFD;", out);
        } else if (next.code < 0x80 && entities[next.code]) {
            fputs(entities[next.code], out);
        } else {
            fwrite(text, 1, next.bytes, out);
        }
        text += next.bytes;
    }
}

void svg_escape(FILE *out, const char *text) {
    if (text != NULL) {
        escape_span(out, text, text + strlen(text));
    }
}

static double character_width(uint32_t code) {
    if (code >= 0x80 || strchr("mwMW@%", (int)code) != NULL) {
        return SVG_FONT_SIZE;
    }
    if (strchr(" fijlrtI.,:;!|'/()[]-", (int)code) != NULL) {
        return 0.38 * SVG_FONT_SIZE;
    }
    const bool wide = (code >= 'A' && code <= 'Z') || strchr("+<=>&#~^", (int)code) != NULL;
    return (wide ? 0.8 : 0.64) * SVG_FONT_SIZE;
}

double svg_text_width(const char *text) {
    double width = 0;
    while (text != NULL && *text != '\0') {
        const character next = next_character(text);
        width += character_width(next.code);
        text += next.bytes;
    }
    return width;
}

/* Breaks after a separator if one lies in the second half of the line, else anywhere. */
static const char *line_end(const char *text, double width) {
    const char *end = text;
    const char *after_separator = NULL;
    double used = 0;
    while (*end != '\0') {
        const character next = next_character(end);
        used += character_width(next.code);
        if (used > width && end != text) {
            return after_separator != NULL ? after_separator : end;
        }
        if (used > width / 2 && strchr(" /_-", *end) != NULL) {
            after_separator = end + 1;
        }
        end += next.bytes;
    }
    return end;
}

size_t svg_line_count(const char *text, double width) {
    size_t lines = 0;
    for (; text != NULL && *text != '\0'; text = line_end(text, width)) {
        lines++;
    }
    return lines;
}

void svg_text(FILE *out, double x, double y, const char *anchor, double width, const char *text) {
    while (text != NULL && *text != '\0') {
        const char *end = line_end(text, width);
        fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
        escape_span(out, text, end);
        fputs("</text>\n", out);
        text = end;
        y += SVG_LINE_HEIGHT;
    }
}

double svg_title_height(double width, const char *title) {
    return SVG_MARGIN + SVG_LINE_HEIGHT * (double)svg_line_count(title, width - 2 * SVG_MARGIN);
}

void svg_begin(FILE *out, double width, double height, const char *title) {
    fprintf(out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%.0f\" height=\"%.0f\" "
            "viewBox=\"0 0 %.0f %.0f\" font-family=\"Helvetica, Arial, sans-serif\" "
            "font-size=\"%d\">\n<title>",
            width, height, width, height, SVG_FONT_SIZE);
    svg_escape(out, title);
    fputs("</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", out);
    svg_text(out, width / 2, SVG_MARGIN + 10, "middle", width - 2 * SVG_MARGIN, title);
}

bool svg_end(FILE *out) {
    fputs("</svg>\n", out);
    return fflush(out) == 0 && ferror(out) == 0;
}

void svg_path_begin(FILE *out, const char *colour, double thickness, const char *dashes) {
    fprintf(out,
            "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%.2f\" stroke-dasharray=\"%s\" d=\"",
            colour, thickness, dashes);
}

void svg_path_end(FILE *out) {
    fputs("\"/>\n", out);
}

void svg_marker_draw(FILE *out, double x, double y, const svg_style *style) {
    static const char *const outlines[] = {
        [SVG_CIRCLE] = "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z",
        [SVG_SQUARE] = "m-3-3h6v6h-6z",
        [SVG_TRIANGLE] = "m0-4.2l3.9 6.8h-7.8z",
        [SVG_DIAMOND] = "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z",
        [SVG_CROSS] = "m-3.6-3.6l7.2 7.2m0-7.2l-7.2 7.2",
        [SVG_PLUS] = "m-5 0h10m-5-5v10",
        [SVG_ARROW_DOWN] = "m-4.5 0h9m-4.5 0v8h-3l3 5l3-5h-3",
    };
    if (style->marker != SVG_NO_MARKER) {
        fprintf(out, "<path fill=\"%s\" stroke=\"%s\" stroke-width=\"1.3\" d=\"M%.1f %.1f%s\"/>\n",
                style->hollow ? "#fff" : style->colour, style->colour, x, y,
                outlines[style->marker]);
    }
}
