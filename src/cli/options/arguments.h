/* The commands and options. Two tables drive parsing, help and the errors of misuse. */
#ifndef POLARCONS_CLI_OPTIONS_ARGUMENTS_H
#define POLARCONS_CLI_OPTIONS_ARGUMENTS_H

#include "format/names.h"

#include <stdio.h>

/* Checkpoints hold these numbers, so new commands go last. */
typedef enum {
    COMMAND_CONSTRUCT,
    COMMAND_SIMULATE,
    COMMAND_PROFILE,
    COMMAND_COMPARE,
    COMMAND_SHOW,
    COMMAND_CONVERT,
    COMMAND_ENCODE,
    COMMAND_DECODE,
    COMMAND_MERGE,
    COMMAND_SPECTRUM,
    COMMAND_SEQUENCE,
    COMMAND_BOUND,
    COMMANDS
} command_id;

typedef enum {
    OPTION_LENGTH,
    OPTION_MESSAGE_BITS,
    OPTION_CRC,
    OPTION_RATE_MATCH,
    OPTION_PARITY,
    OPTION_SYSTEMATIC,
    OPTION_NR,
    OPTION_RNTI,
    OPTION_SEQUENCE,
    OPTION_FROM,
    OPTION_FROM_ONE_BASED,
    OPTION_FROM_INVERTED,
    OPTION_FROM_LSB_FIRST,
    OPTION_FROM_BIT_REVERSED,
    OPTION_MODULATION,
    OPTION_INTERLEAVER,
    OPTION_MULTILEVEL,
    OPTION_DECODER,
    OPTION_LIST_SIZE,
    OPTION_FLIPS,
    OPTION_ALPHA,
    OPTION_FLIP_SET,
    OPTION_ITERATIONS,
    OPTION_SCALE,
    OPTION_ARITHMETIC,
    OPTION_CHANNEL_BITS,
    OPTION_INTERNAL_BITS,
    OPTION_FRACTION_BITS,
    OPTION_METRIC_BITS,
    OPTION_CHANNEL,
    OPTION_ESN0,
    OPTION_EBN0,
    OPTION_SIGMA,
    OPTION_PROBABILITY,
    OPTION_TARGET_BLER,
    OPTION_METHOD,
    OPTION_EFFORT,
    OPTION_MAX_UNDETECTED,
    OPTION_TV_ALPHABET,
    OPTION_MAX_NODES,
    OPTION_NODES,
    OPTION_REPEAT,
    OPTION_ESTIMATOR,
    OPTION_ERRORS,
    OPTION_MAX_FRAMES,
    OPTION_PRECISION,
    OPTION_BER,
    OPTION_WORK,
    OPTION_FALSE_ALARM,
    OPTION_MIN_BLER,
    OPTION_GAMMA,
    OPTION_MAX_WEIGHT,
    OPTION_SEED,
    OPTION_SHARD,
    OPTION_INPUT,
    OPTION_RECOVERED,
    OPTION_SYMBOLS,
    OPTION_GAIN,
    /* From here on, no option changes a result. */
    OPTION_FORMAT,
    OPTION_ONE_BASED,
    OPTION_BIT_REVERSED,
    OPTION_LSB_FIRST,
    OPTION_SEPARATOR,
    OPTION_STATUS,
    OPTION_RESULTS,
    OPTION_LABELS,
    OPTION_OUTPUT,
    OPTION_REPORT,
    OPTION_PLOT,
    OPTION_FAILURES,
    OPTION_VECTORS,
    OPTION_THREADS,
    OPTION_ISA,
    OPTION_CHECKPOINT,
    OPTION_AS_IS,
    OPTION_QUIET,
    OPTION_HELP,
    OPTIONS
} option_id;

/* The choice of --decoder own. */
enum { OWN_DECODERS = -1 };

typedef enum { INPUT_LLRS = 0, INPUT_LOGITS, INPUT_BITS, INPUT_INTEGERS } input_kind;

typedef enum {
    VALUE_NONE = 0,
    VALUE_TEXT,
    VALUE_FILE,
    VALUE_COUNT,
    VALUE_REAL,
    VALUE_CHOICE
} value_kind;

typedef struct {
    const char *name;
    const char *placeholder;
    unsigned commands; /* a bit for each command_id */
    value_kind kind;
    const char *help;
    double least, most;
    const char *const *choices;
    const char *alias;
    const char *heading; /* starts a section of the help */
} option_entry;

typedef struct {
    const char *text; /* null if the option was not given */
    uint64_t count;
    double real;
    int choice;
} option_value;

typedef struct {
    command_id command;
    option_value values[OPTIONS];
    char **operands;
    size_t operand_count;
    bool chain_is_operand; /* the first is no file, but stands for the chain of --nr */
} arguments;

typedef struct {
    const char *name;
    const char *operands;
    size_t least_operands, most_operands;
    unsigned formats; /* a bit for each data_format */
    void (*run)(const arguments *args);
    const char *summary;
    const char *details;
    const char *example;
} command_entry;

extern const option_entry option_table[OPTIONS];
extern const command_entry command_table[COMMANDS];

/* Where a command gives an option a meaning of its own. The last has no help. */
typedef struct {
    command_id command;
    option_id option;
    const char *placeholder, *help;
} own_help_entry;
extern const own_help_entry own_help_table[];

/* "nr-uci" and so on, by polarcons_nr_chain. */
extern const char *const chain_operands[];

/* Reads the words after the command's name, and moves its operands to their front. */
void arguments_parse(arguments *args, command_id command, int count, char **words);

static inline bool given(const arguments *args, option_id id) {
    return args->values[id].text != NULL;
}

static inline data_format chosen_format(const arguments *args, data_format usual) {
    return given(args, OPTION_FORMAT) ? (data_format)args->values[OPTION_FORMAT].choice : usual;
}

/* Refuses the option, if it was given, with "OPTION `reason`". */
void forbid(const arguments *args, option_id id, const char *reason);

/* These read part of an option's text, or refuse it. */
uint64_t option_read_count(option_id id, const char *text, size_t length);
double option_read_real(const char *option, const char *text, size_t length);

/* Puts the names of --labels, if it was given, in place of these. They last until the next call. */
void labels_apply(const arguments *args, const char **names, size_t count);
/* Those, or else the operands' own. Free the array. */
const char **operand_names(const arguments *args);

/* The choices that an option has under a command, as "a, b or c". */
phrase option_choices(option_id id, command_id command);

void help_write_overview(FILE *out);
void help_write_command(FILE *out, command_id command);

#endif
