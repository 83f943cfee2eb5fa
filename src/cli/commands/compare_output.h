/* What compare writes: its table, CSV, JSON and summary, and its picture. */
#ifndef POLARCONS_CLI_COMMANDS_COMPARE_OUTPUT_H
#define POLARCONS_CLI_COMMANDS_COMPARE_OUTPUT_H

#include "cli/commands/lineup.h"
#include "cli/output/output.h"

/* A row for each size and code, with room for the figures to come. */
row_stream comparison_rows(const arguments *args, const comparison *whole);

/* Writes all that a range has not yet shown through `rows`. */
void comparison_publish(const comparison *whole, const row_stream *rows);

/* Each code's curve, or over a range its gain against K. */
void comparison_draw(const arguments *args, const comparison *whole);

#endif
