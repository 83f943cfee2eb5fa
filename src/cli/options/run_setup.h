/* From options to a record's decoder, channel and library options. What the record already
 * holds serves as the default. Bad input ends the program. */
#ifndef POLARCONS_CLI_OPTIONS_RUN_SETUP_H
#define POLARCONS_CLI_OPTIONS_RUN_SETUP_H

#include "cli/options/arguments.h"
#include "format/simulation.h"

/* A classical construction is `lenient`: it accepts options that it does not need. */
void setup_decoder(const arguments *args, run_record *record, bool lenient);
/* Its part for --decoder exec. */
void setup_program(const arguments *args, run_record *record);
/* Refuses `what` unless the decoder can be looked into. */
void require_margin(const polarcons_decoder *decoder, const char *what, const char *advice);
bool decoder_lacks_crc(const run_record *record);
/* Refuse a decoder that cannot decode the record's levels or parity bits; or its code at all. */
void check_code_suits(const run_record *record);
void check_decoder(const run_record *record);
/* If the decoder is an ensemble with more members than the code has room for. */
void warn_of_symmetry(const char *name, const run_record *record, const polarcons_code *code);
/* The options and a checked decoder, for a command that runs just one. */
void setup_decoding(const arguments *args, run_record *record);

/* The kind of channel, and a table's rows. */
void setup_channel(const arguments *args, run_record *record);
/* The points that the options give, else the record's. A table counts as one. Only construct may
 * have none. */
size_t setup_points(const arguments *args, const run_record *record, bool lenient, double *points,
                    size_t capacity);
/* The values of the point's option, which must have been given; the channel point that one means
 * for a record; and the way back, which for a table is the Es/N0 of equal capacity. */
size_t option_points(const arguments *args, double *values, size_t capacity);
double channel_point_of(const arguments *args, const run_record *record, double value);
double option_value_of(const arguments *args, const run_record *record, double point);
/* setup_points for a command that takes one point, which goes into the record. */
void setup_point(const arguments *args, run_record *record, bool lenient);
/* Refuses a point outside the channel's range, naming `source`. */
void check_point(polarcons_channel_kind kind, double point, const char *source);
_Noreturn void refuse_missing_point(const arguments *args, const run_record *record);
/* The option that gave the point, or OPTIONS. */
option_id point_option(const arguments *args);
polarcons_channel *channel_at(const run_record *record, double point);
/* The point itself if that is an Es/N0, and else that of the AWGN channel of equal capacity. */
double equivalent_esn0(const run_record *record, double point);
/* For calls in which only the kind counts. */
polarcons_channel *channel_of_kind(const run_record *record);

/* Replaces the record's options. */
void setup_options(const arguments *args, run_record *record);
void setup_node_kinds(const arguments *args, polarcons_options *options);
/* Sets only those that never change a result. */
void setup_machine(const arguments *args, polarcons_options *options);
/* The library's log of finished work, kept in the file of --checkpoint; else null. `digest` covers
 * all that decides the result. A run has one log; destroy it when the work is done. */
polarcons_checkpoint *resume_open(const arguments *args, uint64_t digest);
/* Refuses what cannot apply to the chosen estimator. */
void check_estimator(const arguments *args, const run_record *record);
/* What auto may do that users do not expect: before a run, and after a point. */
void warn_of_long_count(const run_record *record);
bool warn_of_unused_errors(const arguments *args, const polarcons_bler *bler);

bool method_is_sampled(polarcons_method method);
bool method_counts_errors(polarcons_method method);
bool method_has_design_point(polarcons_method method);
/* Refuses a code that is too long for the method, and notes what the method substitutes. */
void check_method(const run_record *record);
void check_node_budget(const run_record *record);

option_id option_of_setting(decoder_setting setting);
/* -L alone gives a decoder without a list one. */
polarcons_decoder_kind kind_under_options(const arguments *args, const polarcons_decoder *decoder);

#endif
