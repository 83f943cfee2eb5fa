/* The output that simulate and merge share. */
#ifndef POLARCONS_CLI_OUTPUT_SWEEP_H
#define POLARCONS_CLI_OUTPUT_SWEEP_H

#include "cli/output/row_stream.h"
#include "format/simulation.h"

typedef struct {
    const arguments *args;
    const simulation *run;
    row_stream rows;
    bool streamed; /* standard output has had the rows */
} sweep;

/* Shows a finished point at once: on standard output if the rows go there, and else on standard
 * error. */
void sweep_show_point(sweep *progress, size_t index);

/* Writes what remains of the run, its --report, and its --plot, in which the curve is called
 * `name`. With a `code` the plot may show the sum over its light words. */
void sweep_publish(const sweep *done, const polarcons_code *code, const char *name);

#endif
