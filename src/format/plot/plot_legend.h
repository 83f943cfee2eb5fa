/* A legend whose entries flow in rows under the picture, where they can hide no data. */
#ifndef POLARCONS_FORMAT_PLOT_PLOT_LEGEND_H
#define POLARCONS_FORMAT_PLOT_PLOT_LEGEND_H

#include "format/plot/svg.h"

typedef struct {
    FILE *out; /* null only measures, for the height of the page */
    double left, right;
    double x, top; /* where the next entry goes */
    double bottom;
} plot_legend;

/* What tells curve `index` from the others. */
svg_style plot_curve_style(size_t index);

plot_legend plot_legend_start(FILE *out, double left, double right, double top);
/* An entry without a name is left out. */
void plot_legend_add(plot_legend *legend, const svg_style *style, const char *name);

#endif
