/* Tries other readings of decode's first frames, and refuses the input if one fits far better. */
#ifndef POLARCONS_CLI_COMMANDS_MISREADS_H
#define POLARCONS_CLI_COMMANDS_MISREADS_H

#include "cli/options/arguments.h"
#include "format/record.h"

enum { OTHER_SIGN, OTHER_ORDER, OTHER_READINGS };

/* Start with the first four members, and 0 for the rest. */
typedef struct {
    const arguments *args;
    const char *name; /* of the frames' file */
    const run_record *record;
    const polarcons_code *code;
    uint32_t probed;                  /* frames */
    uint32_t rescued[OTHER_READINGS]; /* those that pass the CRC only if they are read so */
} misread_probe;

/* Each takes a batch that has just been decoded, before anything of it is written. */
void probe_llrs(misread_probe *probe, bool is_recovered, size_t count, const float *llrs,
                const uint8_t *passed);
void probe_symbols(misread_probe *probe, size_t count, const float *symbols,
                   const uint8_t *messages);

#endif
