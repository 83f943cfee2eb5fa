/* What a picture of error rates shows beside the measured curves. */
#ifndef POLARCONS_CLI_OUTPUT_GUIDES_H
#define POLARCONS_CLI_OUTPUT_GUIDES_H

#include "format/plot/plot.h"
#include "format/simulation.h"

enum { GUIDE_POINTS = 60 };

typedef struct {
    double point;
    polarcons_bounds blers;
} bound_row;

typedef struct {
    const run_record *record; /* whose size and link they are for; null if none were traced */
    bound_row bounds[GUIDE_POINTS];
    size_t bound_count;
    plot_point sums[GUIDE_POINTS]; /* over the light words, by channel point */
    size_t sum_count;
    uint32_t sum_below; /* the weight */
} guides;

bound_row bounds_at(const run_record *record, double point);
void row_add_bounds(result_row *row, cell_kind kind, const polarcons_bounds *bounds);

/* Point `index` of GUIDE_POINTS from one to the other; probabilities go by ratio. */
double guide_point(const run_record *record, double from, double to, size_t index);

/* The bounds for the first run's size and link, over the rates of them all. */
void guides_trace(guides *found, const simulation *runs, size_t count);
/* As members of a JSON document. */
void guides_write(FILE *out, const guides *found);

#endif
