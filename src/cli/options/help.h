#ifndef POLARCONS_CLI_OPTIONS_HELP_H
#define POLARCONS_CLI_OPTIONS_HELP_H

#include "cli/options/arguments.h"

#include <stdio.h>

void help_write_overview(FILE *out);
void help_write_command(FILE *out, command_id command);

#endif
