/* Pictures of error rates, and the output that simulate and merge share. */
#ifndef POLARCONS_CLI_OUTPUT_CURVES_H
#define POLARCONS_CLI_OUTPUT_CURVES_H

#include "cli/options/arguments.h"
#include "format/plot/plot.h"
#include "format/simulation.h"

plot_point curve_point(double point, const polarcons_bler *bler);

/* Draws the curves to --plot, with the limit for the record's size and channel. Their x is the
 * channel point; `x_offset` in dB turns the axis into Eb/N0. */
void curves_draw(const arguments *args, const run_record *record, const char *title,
                 const plot_curve *curves, size_t count, plot_curve union_bound, double x_offset);

/* Writes the run, its --report and its --plot, in which the curve is called `name`. With a `code`
 * the plot may show its union bound. */
void simulation_publish(const arguments *args, const simulation *run, const polarcons_code *code,
                        const char *name);

#endif
