/* From options and files to a record. What the record already holds serves as the default. Bad
 * input ends the program. */
#ifndef POLARCONS_CLI_OPTIONS_SETUP_H
#define POLARCONS_CLI_OPTIONS_SETUP_H

#include "cli/options/arguments.h"
#include "decoder/decoder.h"
#include "format/record.h"

/* ---- Shapes ---- */

/* Each lays some options over `shape`. A new -N alone makes K half of it, and another modulation
 * brings its usual interleaver. */
void size_apply_options(const arguments *args, polarcons_shape *shape);
void crc_apply_option(const arguments *args, polarcons_shape *shape);
void modulation_apply_option(const arguments *args, polarcons_shape *shape);
/* --modulation, and the options that say how the bits fill its symbols. */
void modulation_apply_options(const arguments *args, polarcons_shape *shape);
/* All the options of a code that is no chain. */
void shape_apply_options(const arguments *args, polarcons_shape *shape);
/* Whether --parity is auto. */
bool parity_is_searched(const arguments *args);

/* Both refuse a shape that is no code. They give the shape as the library reads it, and the length
 * of its mask. */
polarcons_shape shape_checked(const polarcons_shape *shape);
uint32_t shape_check(const polarcons_shape *shape);

/* The whole shape of a chain with the length, message size and modulation of `size`. */
polarcons_shape chain_shape(polarcons_nr_chain chain, const polarcons_shape *size);
/* Takes --rnti, and refuses the options that contradict the chain. */
void chain_apply_options(const arguments *args, polarcons_shape *shape);
/* A chain's shape from the options alone. */
polarcons_shape chain_shape_from(const arguments *args, polarcons_nr_chain chain);
/* For a code that is no chain. */
void forbid_chain_options(const arguments *args);

/* ---- Several sizes in one option: a range in -K, and a list in -N ---- */

typedef struct {
    uint32_t from, step, to;
} size_range;

bool has_size_range(const arguments *args);
/* -K as FROM:STEP:TO, FROM:TO or one size. */
size_range size_range_from(const arguments *args);
/* The codes of -N, -K and --crc, each length of which has some. */
polarcons_family family_from(const arguments *args);

/* ---- Codes ---- */

/* Starts `record` from a file and the options, and makes its code. */
polarcons_code *code_load(const arguments *args, const char *path, run_record *record);
/* Gives the record of a chain the sequence of --sequence. */
void sequence_load(const arguments *args, run_record *record);
/* Copies the shape, mask, parity bits and pattern of `code` into the record. */
void code_adopt(run_record *record, const polarcons_code *code);
/* For pictures: a byte for each bit of the mask, or null without parity bits. Free it. */
uint8_t *parity_marks(const run_record *record);

/* ---- Decoders ---- */

/* A classical construction is `lenient`: it accepts options that it does not need. */
void setup_decoder(const arguments *args, run_record *record, bool lenient);
/* Its part that sets the kind and the numbers, and its part for --decoder exec. */
void decoder_apply_options(const arguments *args, polarcons_decoder *decoder);
void setup_program(const arguments *args, run_record *record);
/* -L alone gives a decoder without a list one. */
polarcons_decoder_kind kind_under_options(const arguments *args, const polarcons_decoder *decoder);
/* If the decoder is an ensemble with more members than the code has room for. */
void warn_of_symmetry(const char *name, const run_record *record, const polarcons_code *code);

/* ---- Channels ---- */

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

/* The option that gave the point, or OPTIONS. */
option_id point_option(const arguments *args);
polarcons_channel *channel_at(const run_record *record, double point);
/* The point itself if that is an Es/N0, and else that of the AWGN channel of equal capacity. */
double equivalent_esn0(const run_record *record, double point);
/* For calls in which only the kind counts. */
polarcons_channel *channel_of_kind(const run_record *record);

/* ---- Other options ---- */

/* Replaces the record's options. */
void setup_options(const arguments *args, run_record *record);
void setup_node_kinds(const arguments *args, polarcons_options *options);
/* Sets only those that never change a result. */
void setup_machine(const arguments *args, polarcons_options *options);
/* The options and the decoder, for a command that runs just one. */
void setup_decoding(const arguments *args, run_record *record);

/* Ends with the library's reason unless the record suits the task. */
void require_job(polarcons_task task, const run_record *record);
/* Refuses the options that the chosen estimator has no use for. */
void check_estimator(const arguments *args, const run_record *record);
/* Says so if the record's method takes its channel for another. */
void note_method(const run_record *record);
/* What auto may do that users do not expect: before a run, and after a point. */
void warn_of_long_count(const run_record *record);
bool warn_of_unused_errors(const arguments *args, const polarcons_bler *bler);

/* The library's log of finished work, kept in the file of --checkpoint; else null. `digest` covers
 * all that decides the result. A run has one log; destroy it when the work is done. */
polarcons_checkpoint *resume_open(const arguments *args, uint64_t digest);

#endif
