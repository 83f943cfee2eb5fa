/* The sum of the pair errors of a code's light words, as a curve. It bounds nothing: it counts
 * overlaps twice, and leaves out the heavier words and all that a list loses on the way. */
#ifndef POLARCONS_CLI_OUTPUT_LIGHT_SUM_H
#define POLARCONS_CLI_OUTPUT_LIGHT_SUM_H

#include "format/plot/plot.h"
#include "format/simulation.h"

enum { LIGHT_SUM_POINTS = 60 };

typedef struct {
    char name[64];
    plot_point points[LIGHT_SUM_POINTS];
    size_t count; /* 0 where no weight can be counted quickly */
} light_sum_curve;

/* Over the run's points, with `x_offset` added to each. */
void light_sum_trace(const simulation *run, const polarcons_code *code, double x_offset,
                     light_sum_curve *curve);

#endif
