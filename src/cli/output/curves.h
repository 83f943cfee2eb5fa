/* Pictures of error rates. */
#ifndef POLARCONS_CLI_OUTPUT_CURVES_H
#define POLARCONS_CLI_OUTPUT_CURVES_H

#include "cli/options/arguments.h"
#include "cli/output/guides.h"

/* Draws each run under its name to --plot, against the unit in which the points were given. */
void curves_draw(const arguments *args, const char *title, const simulation *runs,
                 const char *const *names, size_t count, const guides *beside, double target_bler);

/* The same for bounds alone. */
void curves_draw_bounds(const arguments *args, const run_record *record, const bound_row *rows,
                        size_t count);

#endif
