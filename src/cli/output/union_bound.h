/* The union bound over a code's light words, as a curve. */
#ifndef POLARCONS_CLI_OUTPUT_UNION_BOUND_H
#define POLARCONS_CLI_OUTPUT_UNION_BOUND_H

#include "format/plot/plot.h"
#include "format/simulation.h"

enum { UNION_POINTS = 60 };

typedef struct {
    char name[64];
    plot_point points[UNION_POINTS];
    size_t count; /* 0 where no weight can be counted quickly */
} union_curve;

/* Over the run's points, with `x_offset` added to each. */
void union_bound_trace(const simulation *run, const polarcons_code *code, double x_offset,
                       union_curve *curve);

#endif
