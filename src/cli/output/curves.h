/* Pictures of error rates. */
#ifndef POLARCONS_CLI_OUTPUT_CURVES_H
#define POLARCONS_CLI_OUTPUT_CURVES_H

#include "cli/options/arguments.h"
#include "format/plot/plot.h"
#include "format/record.h"

plot_point curve_point(double point, const polarcons_bler *bler);

/* Draws the curves to --plot, with the limit for the record's size and channel. Their x is the
 * channel point; `x_offset` in dB turns the axis into Eb/N0. */
void curves_draw(const arguments *args, const run_record *record, const char *title,
                 const plot_curve *curves, size_t count, plot_curve light_sum, double x_offset);

#endif
