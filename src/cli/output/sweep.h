/* What the commands that give curves share. */
#ifndef POLARCONS_CLI_OUTPUT_SWEEP_H
#define POLARCONS_CLI_OUTPUT_SWEEP_H

#include "cli/output/output.h"
#include "format/simulation.h"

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
