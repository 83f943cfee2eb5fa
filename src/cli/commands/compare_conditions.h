/* compare runs all codes under one decoder and channel, which need not be those of every record. */
#ifndef POLARCONS_CLI_COMMANDS_COMPARE_CONDITIONS_H
#define POLARCONS_CLI_COMMANDS_COMPARE_CONDITIONS_H

#include "cli/commands/lineup.h"

/* Names each record that loses a condition to an earlier record, not to an option. The records must
 * still have their own decoders. */
void warn_of_other_conditions(const arguments *args, const lineup *all);

#endif
