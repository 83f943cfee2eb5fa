#include "cli/options/run_setup.h"

#include "cli/output/messages.h"

#include <inttypes.h>

enum { NR_MAX_LENGTH = 1024 };

void setup_machine(const arguments *args, polarcons_options *options) {
    options->threads = (uint32_t)args->values[OPTION_THREADS].count;
    options->isa = (polarcons_isa)args->values[OPTION_ISA].choice;
    options->progress = progress_show;
    if (given(args, OPTION_ISA) && !polarcons_isa_available(options->isa)) {
        refuse("--isa %s is not available on this processor or in this build; drop it, or use "
               "--isa scalar",
               isa_names[options->isa]);
    }
}

void setup_node_kinds(const arguments *args, polarcons_options *options) {
    problem why;
    require_sound(!given(args, OPTION_NODES) ||
                      node_kinds_read(args->values[OPTION_NODES].text, options, &why),
                  "--nodes", &why);
}

/* There --errors counts the frames to write. */
static bool writes_frames(const arguments *args) {
    return given(args, OPTION_FAILURES) || given(args, OPTION_VECTORS);
}

void setup_options(const arguments *args, run_record *record) {
    const option_value *values = args->values;
    polarcons_options *options = &record->options;
    polarcons_options_defaults(options, sizeof *options);
    setup_machine(args, options);
    /* For these, 0 is both an absent option and the library's default. */
    options->estimator = (polarcons_estimator)values[OPTION_ESTIMATOR].choice;
    options->method = (polarcons_method)values[OPTION_METHOD].choice;
    options->effort = (polarcons_effort)values[OPTION_EFFORT].choice;
    options->errors = values[OPTION_ERRORS].count;
    options->max_frames = values[OPTION_MAX_FRAMES].count;
    options->max_undetected = values[OPTION_MAX_UNDETECTED].real;
    options->count_bit_errors = given(args, OPTION_BER);
    options->tv_alphabet = (uint32_t)values[OPTION_TV_ALPHABET].count;
    if (given(args, OPTION_TARGET_BLER)) {
        options->target_bler = values[OPTION_TARGET_BLER].real;
    } else if (args->command == COMMAND_COMPARE || args->command == COMMAND_SEQUENCE) {
        options->target_bler = 1e-5; /* these always have a target */
    }
    options->max_nodes = (uint32_t)values[OPTION_MAX_NODES].count;
    setup_node_kinds(args, options);
    if (given(args, OPTION_SEED)) {
        options->seed = values[OPTION_SEED].count;
    }
    if (given(args, OPTION_PRECISION)) {
        options->precision = values[OPTION_PRECISION].real;
    }
    if (options->tv_alphabet % 2 != 0) {
        refuse("--tv-alphabet %" PRIu32 " is odd, but outputs come in pairs; give an even size",
               options->tv_alphabet);
    }
}

void check_estimator(const arguments *args, const run_record *record) {
    const polarcons_estimator estimator = record->options.estimator;
    if (estimator == POLARCONS_COUNT || estimator == POLARCONS_SOFT) {
        forbid(args, OPTION_PRECISION,
               "applies only to --estimator auto, rare and temper; counting stops at --errors or "
               "--max-frames");
    }
    if (estimator == POLARCONS_SOFT) {
        forbid(args, OPTION_BER, "does not apply to --estimator soft, which has no bit errors");
    }
    const phrase option = phrase_of("--estimator %s", estimator_names[estimator]);
    if (estimator == POLARCONS_SOFT || estimator == POLARCONS_RARE) {
        require_margin(&record->decoder, option.text, "use --estimator temper or auto");
    }
    if (given(args, OPTION_WORK) && decoder_type_of(&record->decoder)->is_external) {
        refuse("--work does not apply to --decoder exec, which does not tell its passes; drop it");
    }
    if (estimator_samples(estimator)) {
        if (!writes_frames(args) && args->command != COMMAND_COMPARE) {
            forbid(args, OPTION_ERRORS,
                   phrase_of("does not apply to %s; use --precision", option.text).text);
        }
        if (record->mask_length > POLARCONS_MAX_SAMPLED_LENGTH) {
            refuse("%s takes masks of up to %u bits, and this has %" PRIu32
                   "; use --estimator count",
                   option.text, POLARCONS_MAX_SAMPLED_LENGTH, record->mask_length);
        }
    }
}

void warn_of_long_count(const run_record *record) {
    const polarcons_options *options = &record->options;
    if (options->estimator == POLARCONS_AUTO && options->max_frames == 0 &&
        record->mask_length > POLARCONS_MAX_SAMPLED_LENGTH) {
        warn("above N = %u auto cannot sample, so it counts up to 1e9 frames a point; at "
             "a low BLER that may take a day or more, and --max-frames bounds it",
             POLARCONS_MAX_SAMPLED_LENGTH);
    }
}

bool warn_of_unused_errors(const arguments *args, const polarcons_bler *bler) {
    const bool unused =
        given(args, OPTION_ERRORS) && !writes_frames(args) && estimator_samples(bler->estimator);
    if (unused) {
        warn("--errors has no effect where auto samples, as it does at this BLER; there "
             "--precision sets the work, or add --estimator count");
    }
    return unused;
}

bool method_counts_errors(polarcons_method method) {
    return method == POLARCONS_GREEDY || method == POLARCONS_GREEDY_LITERAL ||
           method == POLARCONS_MC;
}

bool method_is_sampled(polarcons_method method) {
    return method == POLARCONS_REFINED || method_counts_errors(method);
}

bool method_has_design_point(polarcons_method method) {
    return method != POLARCONS_5G && method != POLARCONS_PW && method != POLARCONS_RM;
}

void check_node_budget(const run_record *record) {
    const polarcons_options *options = &record->options;
    if (options->max_nodes == 0) {
        return;
    }
    if (options->method != POLARCONS_REFINED && options->method != POLARCONS_GA &&
        options->method != POLARCONS_TV && options->method != POLARCONS_BHATTACHARYYA) {
        refuse("--max-nodes trades the bits' error probabilities against nodes, and so needs "
               "--method refined, ga, tv or bhattacharyya%s",
               record->shape.nr != POLARCONS_CHAIN_NONE ? ", which --nr rules out" : "");
    }
    if (options->search_parity || record->shape.pac_polynomial != 0) {
        refuse("--max-nodes does not go with --parity, since each parity bit splits the nodes "
               "around it; drop one");
    }
    if (record->mask_length > POLARCONS_MAX_SAMPLED_LENGTH) {
        refuse("--max-nodes takes N up to %u", POLARCONS_MAX_SAMPLED_LENGTH);
    }
    uint32_t least = 0;
    require(polarcons_shape_least_nodes(&record->shape, options, &least));
    if (least > options->max_nodes) {
        refuse("no mask of this size keeps to --max-nodes %" PRIu32 "; the least is %" PRIu32,
               options->max_nodes, least);
    }
}

/* The Gaussian approximation suits only Gaussian noise, and Bhattacharyya's recursion is exact on
 * the BEC. */
static const char *formula_for(polarcons_channel_kind channel) {
    if (channel == POLARCONS_AWGN) {
        return "ga";
    }
    return channel == POLARCONS_BEC ? "bhattacharyya" : "tv";
}

void check_method(const run_record *record) {
    const polarcons_method method = record->options.method;
    if (method == POLARCONS_GREEDY || method == POLARCONS_GREEDY_LITERAL) {
        require_margin(&record->decoder, phrase_of("--method %s", method_names[method]).text,
                       "use --method refined");
    }
    if (record->shape.multilevel && !method_has_design_point(method)) {
        refuse("--method %s ranks the bits of one polar code, and cannot share them among levels; "
               "use refined, ga or tv",
               method_names[method]);
    }
    if (method_is_sampled(method) && record->mask_length > POLARCONS_MAX_SAMPLED_LENGTH) {
        refuse("--method %s samples, and so takes N up to %u; for -N %" PRIu32 " use --method %s",
               method_names[method], POLARCONS_MAX_SAMPLED_LENGTH, record->shape.length,
               formula_for(record->channel));
    }
    if ((record->options.target_bler > 0 || record->search_rate_match) &&
        record->mask_length > POLARCONS_MAX_SAMPLED_LENGTH) {
        refuse("%s samples, and so takes N up to %u; for -N %" PRIu32 " %s",
               record->search_rate_match ? "--rate-match auto" : "the search for a --target-bler",
               POLARCONS_MAX_SAMPLED_LENGTH, record->shape.length,
               record->search_rate_match ? "name a pattern such as shorten"
                                         : "construct at a channel point");
    }
    if (method == POLARCONS_5G && record->mask_length > NR_MAX_LENGTH &&
        !record->search_rate_match) {
        refuse("the 5G sequence ends at N = %d; for -N %" PRIu32
               " use --method pw or %s, or repeat bits with --rate-match 5g",
               NR_MAX_LENGTH, record->shape.length, formula_for(record->channel));
    }
    if ((method == POLARCONS_GA || method == POLARCONS_RM_POLAR) &&
        record->channel != POLARCONS_AWGN) {
        note("%s assumes Gaussian noise, so in place of %s it takes the AWGN channel of equal "
             "capacity",
             method_names[method], channel_names[record->channel]);
    }
}
