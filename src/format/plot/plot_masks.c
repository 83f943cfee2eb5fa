/* Masks as matrices whose columns hold consecutive bits, with the frozen ones coloured. */
#include "format/plot/plot_axes.h"

#include <inttypes.h>
#include <math.h>

/* In a mask of more than MOST_CELLS bits, a cell stands for several bits. One of SHADES tints shows
 * the share of them that is frozen. */
enum { MOST_CELLS = 4096, SHADES = 8 };
enum { PANEL = 256, PANEL_GAP = 24, LEAST_WIDTH = 420, FOOTER = 30 };

static const svg_style frozen_style = {"#56B4E9", NULL, SVG_SQUARE, false};
static const svg_style information_style = {"#777", NULL, SVG_SQUARE, true};
static const svg_style parity_style = {"#F0E442", NULL, SVG_SQUARE, false};
static const svg_style newly_frozen_style = {"#000", NULL, SVG_SQUARE, false};
static const svg_style newly_information_style = {"#D55E00", NULL, SVG_CIRCLE, false};

typedef struct {
    uint32_t bits_per_cell, cells, rows, columns;
    double side; /* of a cell */
} matrix;

typedef struct {
    uint32_t bits, frozen, parity;
    uint32_t newly[2]; /* bits that differ from the first mask, by their value here */
} cell_counts;

static uint32_t divide_up(uint32_t value, uint32_t divisor) {
    return value / divisor + (value % divisor != 0);
}

static matrix matrix_for(uint32_t length) {
    matrix grid = {.bits_per_cell = 1, .rows = 1};
    while (divide_up(length, grid.bits_per_cell) > MOST_CELLS) {
        grid.bits_per_cell *= 2;
    }
    grid.cells = divide_up(length, grid.bits_per_cell);
    while (4 * grid.rows * grid.rows <= grid.cells) {
        grid.rows *= 2;
    }
    grid.columns = divide_up(grid.cells, grid.rows);
    grid.side = PANEL / fmax(grid.columns, 1);
    return grid;
}

static cell_counts count_bits(const plot_masks *plot, const plot_mask *mask, uint32_t first,
                              uint32_t count) {
    /* A mask of another length than the first is compared with itself. */
    const uint8_t *reference =
        mask->length == plot->masks[0].length ? plot->masks[0].bits : mask->bits;
    cell_counts counts = {0};
    for (uint32_t i = first; i - first < count && i < mask->length; i++) {
        const bool information = mask->bits[i] != 0;
        counts.bits++;
        counts.frozen += !information;
        counts.parity += mask->parity != NULL && mask->parity[i];
        counts.newly[information] += information != (reference[i] != 0);
    }
    return counts;
}

/* Shade 0 is kept for cells with no frozen bit, and shade SHADES for wholly frozen cells. */
static uint8_t shade_of(const cell_counts *counts) {
    if (counts->frozen == 0 || counts->frozen == counts->bits) {
        return counts->frozen == 0 ? 0 : SHADES;
    }
    return (uint8_t)(1 + counts->frozen * (SHADES - 1) / counts->bits);
}

static void draw_shade(FILE *out, const matrix *grid, const uint8_t *shades, uint8_t shade) {
    bool opened = false;
    for (uint32_t cell = 0; cell < grid->cells; cell++) {
        if (shades[cell] != shade) {
            continue;
        }
        if (!opened) {
            fprintf(out, "<path fill=\"%s\" fill-opacity=\"%.3f\" d=\"", frozen_style.colour,
                    (double)shade / SHADES);
            opened = true;
        }
        const uint32_t first = cell;
        while (cell + 1 < grid->cells && (cell + 1) % grid->rows != 0 &&
               shades[cell + 1] == shade) {
            cell++;
        }
        fprintf(out, "M%" PRIu32 " %" PRIu32 "h1v%" PRIu32 "h-1z", first / grid->rows,
                first % grid->rows, cell - first + 1);
    }
    if (opened) {
        svg_path_end(out);
    }
}

/* A mark is a stroke of almost no length, which its cap makes round or square. */
static void draw_marks(FILE *out, const matrix *grid, const bool *marked, const svg_style *style) {
    const bool round = style->marker == SVG_CIRCLE;
    fprintf(out, "<g stroke-linecap=\"%s\">", round ? "round" : "square");
    svg_path_begin(out, style->colour, grid->side < 8 ? 0.95 : 0.7, "none");
    for (uint32_t cell = 0; cell < grid->cells; cell++) {
        if (marked[cell]) {
            fprintf(out, "M%" PRIu32 ".5 %" PRIu32 ".5h.01", cell / grid->rows, cell % grid->rows);
        }
    }
    svg_path_end(out);
    fputs("</g>\n", out);
}

static void draw_rules(FILE *out, const matrix *grid) {
    svg_path_begin(out, "#ddd", 0.5 / grid->side, "none");
    for (uint32_t column = 1; column < grid->columns; column++) {
        fprintf(out, "M%" PRIu32 " 0v%" PRIu32, column, grid->rows);
    }
    for (uint32_t row = 1; row < grid->rows; row++) {
        fprintf(out, "M0 %" PRIu32 "h%" PRIu32, row, grid->columns);
    }
    svg_path_end(out);
}

static void draw_cells(FILE *out, const plot_masks *plot, const plot_mask *mask,
                       const matrix *grid) {
    uint8_t shades[MOST_CELLS] = {0};
    bool marked[3][MOST_CELLS] = {{false}};
    for (uint32_t cell = 0; cell < grid->cells; cell++) {
        const cell_counts counts =
            count_bits(plot, mask, cell * grid->bits_per_cell, grid->bits_per_cell);
        shades[cell] = shade_of(&counts);
        marked[0][cell] = counts.newly[0] > 0;
        marked[1][cell] = counts.newly[1] > 0;
        marked[2][cell] = counts.parity > 0;
    }
    fprintf(out, "<g transform=\"scale(%g)\">\n", grid->side);
    for (int shade = 1; shade <= SHADES; shade++) {
        draw_shade(out, grid, shades, (uint8_t)shade);
    }
    if (grid->side >= 8) {
        draw_rules(out, grid);
    }
    if (mask->parity != NULL) {
        draw_marks(out, grid, marked[2], &parity_style);
    }
    if (mask != plot->masks) {
        draw_marks(out, grid, marked[0], &newly_frozen_style);
        draw_marks(out, grid, marked[1], &newly_information_style);
    }
    fputs("</g>\n", out);
}

static double level_names_height(const plot_mask *mask) {
    return mask->levels > 1 ? 16 : 0;
}

/* Rules off and names the levels. Returns the lower edge of the names. */
static double draw_levels(FILE *out, const plot_mask *mask, double height) {
    for (uint32_t level = 0; mask->levels > 1 && level < mask->levels; level++) {
        const double width = (double)PANEL / mask->levels;
        svg_path_begin(out, "#000", 1, "none");
        fprintf(out, "M%.1f 0h%.1fv%.1fh%.1fz", level * width, width, height + 16, -width);
        svg_path_end(out);
        svg_text(out, (level + 0.5) * width, height + 12, "middle", width,
                 phrase_of("level %" PRIu32, level).text);
    }
    return height + level_names_height(mask);
}

/* (x, y) is the matrix's upper left corner; the name stands above it. */
static void draw_panel(FILE *out, const plot_masks *plot, const plot_mask *mask, double x,
                       double y) {
    const matrix grid = matrix_for(mask->length);
    const double height = grid.side * grid.rows;
    const double name_height = SVG_LINE_HEIGHT * (double)svg_line_count(mask->name, PANEL);
    fprintf(out, "<g transform=\"translate(%.0f %.0f)\">\n", x, y);
    svg_text(out, PANEL / 2.0, 10 - name_height, "middle", PANEL, mask->name);
    draw_cells(out, plot, mask, &grid);
    svg_path_begin(out, "#000", 1, "none");
    fprintf(out, "M0 0h%dv%.1fH0z", PANEL, height);
    svg_path_end(out);

    fputs("<g font-size=\"11\">\n", out);
    const double below = draw_levels(out, mask, height);
    svg_text(out, 0, below + 14, "start", PANEL, "0");
    svg_text(out, PANEL, below + 14, "end", PANEL,
             phrase_of("%" PRIu32, mask->length - (mask->length > 0)).text);
    svg_text(out, PANEL / 2.0, below + 14, "middle", PANEL,
             phrase_of("%" PRIu32 " bits a column", grid.rows * grid.bits_per_cell).text);
    if (grid.bits_per_cell > 1) {
        svg_text(out, PANEL / 2.0, below + 28, "middle", PANEL,
                 phrase_of("%" PRIu32 " bits a cell, tinted by share", grid.bits_per_cell).text);
    }
    fputs("</g>\n</g>\n", out);
}

static size_t panels_across(size_t count) {
    if (count <= 3) {
        return count > 0 ? count : 1;
    }
    return count == 4 ? 2 : 3;
}

static double panels_width(size_t count) {
    return (double)panels_across(count) * (PANEL + PANEL_GAP) - PANEL_GAP;
}

static bool masks_differ(const plot_masks *plot) {
    for (size_t i = 1; i < plot->mask_count; i++) {
        const cell_counts counts = count_bits(plot, &plot->masks[i], 0, plot->masks[i].length);
        if (counts.newly[0] + counts.newly[1] > 0) {
            return true;
        }
    }
    return false;
}

/* Returns the lower edge of the panels and the legend. A null `out` only measures. */
static double lay_out(FILE *out, const plot_masks *plot, double width) {
    const size_t across = panels_across(plot->mask_count);
    const double left = (width - panels_width(plot->mask_count)) / 2;
    double top = svg_title_height(width, plot->title) + 8;
    for (size_t first = 0; first < plot->mask_count; first += across) {
        const size_t end = first + across < plot->mask_count ? first + across : plot->mask_count;
        double name_lines = 0;
        double height = 0;
        for (size_t i = first; i < end; i++) {
            const matrix grid = matrix_for(plot->masks[i].length);
            name_lines = fmax(name_lines, (double)svg_line_count(plot->masks[i].name, PANEL));
            height = fmax(height, grid.side * grid.rows + (grid.bits_per_cell > 1 ? 14 : 0) +
                                      level_names_height(&plot->masks[i]));
        }
        top += SVG_LINE_HEIGHT * name_lines + 4;
        for (size_t i = first; out != NULL && i < end; i++) {
            draw_panel(out, plot, &plot->masks[i], left + (double)(i - first) * (PANEL + PANEL_GAP),
                       top);
        }
        top += height + FOOTER;
    }
    plot_legend legend = plot_legend_start(out, left, width - SVG_MARGIN, top);
    plot_legend_add(&legend, &frozen_style, "frozen");
    plot_legend_add(&legend, &information_style, "information");
    for (size_t i = 0; i < plot->mask_count; i++) {
        if (plot->masks[i].parity != NULL) {
            plot_legend_add(&legend, &parity_style, "parity");
            break;
        }
    }
    if (masks_differ(plot)) {
        plot_legend_add(&legend, &newly_frozen_style, "frozen, unlike the first");
        plot_legend_add(&legend, &newly_information_style, "information, unlike the first");
    }
    return legend.bottom;
}

bool plot_masks_write(FILE *out, const plot_masks *plot) {
    const double width = fmax(panels_width(plot->mask_count) + 2 * SVG_MARGIN, LEAST_WIDTH);
    svg_begin(out, width, lay_out(NULL, plot, width) + SVG_MARGIN, plot->title);
    lay_out(out, plot, width);
    return svg_end(out);
}
