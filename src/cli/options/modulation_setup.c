#include "cli/options/code_setup.h"

#include "cli/output/messages.h"
#include "format/mask.h"

#include <inttypes.h>

void modulation_apply_option(const arguments *args, polarcons_shape *shape) {
    const polarcons_modulation asked = (polarcons_modulation)args->values[OPTION_MODULATION].choice;
    if (given(args, OPTION_MODULATION) && asked != shape->modulation) {
        shape->modulation = asked;
        shape->interleaver = POLARCONS_INTERLEAVE_USUAL;
    }
}

void modulation_apply_options(const arguments *args, polarcons_shape *shape) {
    modulation_apply_option(args, shape);
    if (given(args, OPTION_MULTILEVEL) && !shape->multilevel) {
        shape->multilevel = true;
        shape->interleaver = POLARCONS_INTERLEAVE_USUAL;
    }
    if (given(args, OPTION_INTERLEAVER)) {
        shape->interleaver = (polarcons_interleaver)args->values[OPTION_INTERLEAVER].choice;
    }
}

static void check_levels(const polarcons_shape *shape, bool has_rows) {
    const struct {
        bool is_there;
        const char *option, *reason;
    } conflicts[] = {
        {shape->rate_match != POLARCONS_MATCH_NONE, "--rate-match",
         "each level is a whole polar code"},
        {shape->interleaver > POLARCONS_INTERLEAVE_NONE, "--interleaver",
         "each bit has its own level"},
        {shape->systematic, "--systematic", "that is built for a single polar code only"},
        {has_rows || shape->pac_polynomial != 0, "--parity",
         "parity bits are built for a single polar code only"}};
    for (size_t i = 0; i < COUNT_OF(conflicts); i++) {
        if (conflicts[i].is_there) {
            refuse("--multilevel does not go with %s, since %s; drop one", conflicts[i].option,
                   conflicts[i].reason);
        }
    }
    const uint32_t levels = shape_levels(shape);
    if (is_levels_length(shape->length, levels)) {
        return;
    }
    const uint32_t above = levels << MAX(1, ceil_log2((shape->length + levels - 1) / levels));
    phrase nearest = {""};
    for (uint32_t length = above / 2; length <= above; length *= 2) {
        if (is_levels_length(length, levels)) {
            phrase_extend(&nearest, "%s-N %" PRIu32, *nearest.text ? " or " : "", length);
        }
    }
    refuse("-N %" PRIu32 " does not fit --multilevel on %s, which takes %s; use %s", shape->length,
           modulation_names[shape->modulation], levels_lengths(levels).text, nearest.text);
}

static void check_symbols(const polarcons_shape *shape) {
    const uint32_t bits = symbol_bits(shape->modulation);

    const uint32_t below = shape->length - shape->length % bits;
    if (shape->modulation == POLARCONS_BPSK || below == shape->length) {
        return;
    }
    phrase nearest = below > 0 ? phrase_of("-N %" PRIu32, below) : (phrase){""};
    if (below + bits <= POLARCONS_MAX_LENGTH) {
        phrase_extend(&nearest, "%s-N %" PRIu32, below > 0 ? " or " : "", below + bits);
    }
    const bool needs_match =
        shape->nr == POLARCONS_CHAIN_NONE && shape->rate_match == POLARCONS_MATCH_NONE;
    refuse("-N %" PRIu32 " does not fill whole symbols of %s, which have %" PRIu32
           " bits; use %s%s",
           shape->length, modulation_names[shape->modulation], bits, nearest.text,
           needs_match ? ", with --rate-match if that is no power of two" : "");
}

void modulation_check(const polarcons_shape *shape, bool has_rows) {
    if (shape->modulation == POLARCONS_BPSK &&
        (shape->multilevel || shape->interleaver > POLARCONS_INTERLEAVE_NONE)) {
        refuse("%s needs symbols of several bits; add --modulation, such as --modulation 16qam",
               shape->multilevel ? "--multilevel" : "--interleaver");
    }
    if (shape->multilevel) {
        check_levels(shape, has_rows);
    }
    check_symbols(shape);
}
