/* The codes that compare sets against each other, their shared conditions, and its output. */
#ifndef POLARCONS_CLI_COMMANDS_COMPARE_H
#define POLARCONS_CLI_COMMANDS_COMPARE_H

#include "cli/output/output.h"
#include "format/record.h"

typedef struct {
    const char *name, *operand;
    bool is_method;           /* or a chain, which is the method 5g */
    polarcons_nr_chain chain; /* if it was named as one */
    char *varied_name;        /* owned: only a chain with the sequence of --sequence has one */
    run_record record;        /* the code, its decoder and, for a method, its options */
    polarcons_code *code;     /* null until a method has run */
    double design_point;      /* NaN for none */
    polarcons_threshold threshold;
    double gain, gain_low, gain_high;
} compared_code;

typedef struct {
    run_record conditions; /* decoder, channel, options, and the shape that methods build */
    compared_code *codes;
    size_t count;
} lineup;

/* A lineup for each size of -K, all with the same names. */
typedef struct {
    lineup *lineups;
    size_t count;
    bool is_range;
} comparison;

/* Loads the files and checks everything, so that no bad input shows after long work. */
void comparison_prepare(const arguments *args, comparison *whole);
void comparison_release(comparison *whole);

bool is_sequence_alone(const compared_code *entry);
/* The conditions that hold for every code, which a flip set need not. */
run_record shared_conditions(const lineup *all);

/* A row for each size and code, with room for the figures to come. */
row_stream comparison_rows(const arguments *args, const comparison *whole);

/* Writes all that a range has not yet shown through `rows`. */
void comparison_publish(const comparison *whole, const row_stream *rows);

/* Each code's curve, or over a range its gain against K. */
void comparison_draw(const arguments *args, const comparison *whole);

#endif
