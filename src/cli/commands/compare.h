/* The codes that compare sets against each other, their shared conditions, and its output. */
#ifndef POLARCONS_CLI_COMMANDS_COMPARE_H
#define POLARCONS_CLI_COMMANDS_COMPARE_H

#include "cli/output/curves.h"
#include "cli/output/output.h"

typedef struct {
    const char *name, *operand;
    const char *beside; /* among several --decoder own: the record whose conditions it borrows */
    bool is_method;     /* or a chain, which is the method 5g */
    polarcons_nr_chain chain; /* if it was named as one */
    bool is_varied;           /* a chain with the sequence of --sequence */
    char *long_name;          /* owned, or null */
    run_record record;        /* the code, and all that it is measured under */
    polarcons_code *code;     /* null until a method has run */
    double design_point;      /* NaN for none */
    polarcons_threshold threshold;
    double gain, gain_low, gain_high;
    measured_point *points; /* its curve; null without one */
    size_t point_count;
} compared_code;

typedef struct {
    run_record conditions; /* decoder, channel, options, and the shape that methods build; with
                              --decoder own, the first record's */
    compared_code *codes;
    size_t count;
} lineup;

/* A lineup for each size of -K, all with the same names. */
typedef struct {
    lineup *lineups;
    size_t count;
    bool is_range;
    bool has_points, has_work; /* the result is a curve for each code */
    bool has_own;              /* --decoder own */
    guides guides;
} comparison;

/* Loads the files and checks everything, so that no bad input shows after long work. */
void comparison_prepare(const arguments *args, comparison *whole);
void comparison_release(comparison *whole);

/* Its part for one size. */
void lineup_prepare(const arguments *args, bool has_own, lineup *all);
void lineup_release(lineup *all);

bool is_sequence_alone(const compared_code *entry);
/* The conditions that hold for every code, which a flip set need not. */
run_record shared_conditions(const lineup *all);

/* The code's curve. It borrows the record, and must not be released. */
simulation curve_of(const comparison *whole, const compared_code *entry);
/* Measures it at the points of the options, and shows each row. */
void curve_measure(const comparison *whole, compared_code *entry, const row_stream *rows,
                   polarcons_checkpoint *checkpoint);
/* Or at points of its own, from its threshold up. */
void curve_trace(compared_code *entry);
/* For the curves that the codes have. */
void comparison_trace_guides(comparison *whole);

/* A row for each code and size or point, with room for the figures to come. */
row_stream comparison_rows(const arguments *args, const comparison *whole);

/* The summary and the table or CSV, as far as `rows` has not shown it; and any JSON. */
void comparison_publish(const comparison *whole, const row_stream *rows);
void comparison_publish_json(const comparison *whole, const row_stream *rows);

/* Each code's curve, or over a range its gain against K. */
void comparison_draw(const arguments *args, const comparison *whole);

#endif
