/* The codes that compare sets against each other, and the conditions that they share. */
#ifndef POLARCONS_CLI_COMMANDS_CONTEST_H
#define POLARCONS_CLI_COMMANDS_CONTEST_H

#include "cli/options/arguments.h"
#include "format/record.h"

typedef struct {
    const char *name;
    bool is_method;
    run_record record;    /* the code, its decoder and, for a method, its options */
    polarcons_code *code; /* null until a method has run */
    double design_point;  /* NaN for none */
    polarcons_threshold threshold;
    double gain, gain_low, gain_high;
} contestant;

typedef struct {
    run_record conditions; /* decoder, channel, options, and the shape that methods build */
    contestant *codes;
    size_t count;
} contest;

/* Loads the files and checks everything, so that no bad input shows after long work. */
void contest_prepare(const arguments *args, contest *all);
void contest_release(contest *all);

#endif
