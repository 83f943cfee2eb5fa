/* Error rates over a range of points, as rows and as plots. */
#ifndef POLARCONS_CLI_OUTPUT_CURVES_H
#define POLARCONS_CLI_OUTPUT_CURVES_H

#include "cli/options/arguments.h"
#include "cli/output/output.h"
#include "format/plot/plot.h"
#include "format/simulation.h"

/* ---- guides.c ---- */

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

/* ---- curves.c ---- */

/* Draws each run under its name to --plot, against the unit in which the points were given. */
void curves_draw(const arguments *args, const char *title, const simulation *runs,
                 const char *const *names, size_t count, const guides *beside, double target_bler);

/* The same for bounds alone. */
void curves_draw_bounds(const arguments *args, const run_record *record, const bound_row *rows,
                        size_t count);

/* ---- sweep.c ---- */

/* The run's rows, with room for the results to come. */
row_stream sweep_rows(const arguments *args, const simulation *run);

/* Fills in the point's work, if the run has that. Every shard finds the same. */
void sweep_measure_work(const simulation *run, const polarcons_code *code, measured_point *point);

/* Writes the rows, unless they were `shown` as the result already; the --report; and the --plot, in
 * which the curve is called `name`. With a `code` the plot may show the sum over its light words.
 */
void sweep_publish(const row_stream *rows, bool shown, const polarcons_code *code,
                   const char *name);

#endif
