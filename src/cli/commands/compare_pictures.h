/* The --plot of compare: each code's curve, or over a range its gain against K. */
#ifndef POLARCONS_CLI_COMMANDS_COMPARE_PICTURES_H
#define POLARCONS_CLI_COMMANDS_COMPARE_PICTURES_H

#include "cli/commands/lineup.h"

void comparison_draw(const arguments *args, const comparison *whole);

#endif
