#include "cli/options/code_setup.h"

#include "cli/output/messages.h"
#include "cli/output/wording.h"
#include "code/code.h"
#include "format/digest.h"

#include <inttypes.h>
#include <string.h>

enum { BROADCAST_PAYLOAD = 32, BROADCAST_LENGTH = 864, LEAST_POLAR_UPLINK = 12 };

void chain_check(const polarcons_shape *shape) {
    static const char *const payloads[] = {"", "from 12 to 1706", "from 1 to 140", "32 alone"};
    const char *chain = chain_names[shape->nr];
    uint32_t least = 0;
    uint32_t most = 0;
    if (polarcons_nr_lengths(shape->nr, shape->message_bits, &least, &most) != POLARCONS_OK) {
        const bool small =
            shape->nr == POLARCONS_CHAIN_UCI && shape->message_bits < LEAST_POLAR_UPLINK;
        refuse("--nr %s takes -K %s, not %" PRIu32 "%s", chain, payloads[shape->nr],
               shape->message_bits,
               small ? ": an uplink payload under 12 bits is no polar code, but a small block code"
                     : "");
    }
    if (least == most && shape->length != least) {
        refuse("--nr %s takes -N %" PRIu32 " alone, not %" PRIu32, chain, least, shape->length);
    }
    if (shape->length < least || shape->length > most) {
        refuse("--nr %s with -K %" PRIu32 " takes -N from %" PRIu32 " to %" PRIu32 ", not %" PRIu32,
               chain, shape->message_bits, least, most, shape->length);
    }
    modulation_check(shape, false);
}

static polarcons_shape complete_shape(polarcons_nr_chain chain, const polarcons_shape *size) {
    polarcons_shape shape = {.size = sizeof shape,
                             .length = size->length,
                             .message_bits = size->message_bits,
                             .nr = chain,
                             .modulation = size->modulation};
    chain_check(&shape);
    polarcons_code *code = NULL;
    require(polarcons_code_create(&shape, NULL, &code));
    require(polarcons_code_copy_shape(code, &shape));
    polarcons_code_destroy(code);
    return shape;
}

polarcons_shape chain_shape(polarcons_nr_chain chain, const polarcons_shape *size) {
    if (!chain_takes_modulation(chain, size->modulation)) {
        refuse(
            "5G sends --nr %s on QPSK only, and gives it no interleaver for %s; use --modulation "
            "qpsk, or the interleaved 5G sequence: --method 5g --crc 24c --rate-match 5g",
            chain_names[chain], modulation_names[size->modulation]);
    }
    return complete_shape(chain, size);
}

/* In a comparison the code's options are for the other codes. */
static void lay_options_over(const arguments *args, polarcons_shape *shape) {
    const char *rnti = args->values[OPTION_RNTI].text;
    const char *crc = args->values[OPTION_CRC].text;
    problem why;
    if (rnti && shape->nr == POLARCONS_CHAIN_DCI) {
        require_sound(rnti_name_read(rnti, shape, &why), "--rnti", &why);
    }
    if (args->command == COMMAND_COMPARE) {
        return;
    }
    if (shape->nr != POLARCONS_CHAIN_DCI) {
        forbid(args, OPTION_RNTI, "applies only to --nr dci; drop it");
    }
    for (option_id id = OPTION_RATE_MATCH; id <= OPTION_SYSTEMATIC; id++) {
        forbid(args, id, "does not apply to a 5G chain, which has its own encoding; drop it");
    }
    for (option_id id = OPTION_INTERLEAVER; id <= OPTION_MULTILEVEL; id++) {
        forbid(args, id, "does not apply to a 5G chain, which has its own order of bits; drop it");
    }
    polarcons_shape asked = *shape;
    if (crc && (!crc_name_read(crc, &asked, &why) ||
                strcmp(crc_name(&asked).text, crc_name(shape).text) != 0)) {
        refuse("--crc %s does not apply: this 5G chain has CRC %s; drop it", crc,
               crc_name(shape).text);
    }
}

polarcons_shape chain_shape_from(const arguments *args, polarcons_nr_chain chain) {
    polarcons_shape shape;
    polarcons_shape_defaults(&shape, sizeof shape);
    if (chain == POLARCONS_CHAIN_BCH) {
        shape.length = BROADCAST_LENGTH;
    }
    size_apply_options(args, &shape);
    modulation_apply_option(args, &shape);
    if (chain == POLARCONS_CHAIN_BCH && !given(args, OPTION_MESSAGE_BITS)) {
        shape.message_bits = BROADCAST_PAYLOAD;
    }
    shape = chain_shape(chain, &shape);
    lay_options_over(args, &shape);
    return shape;
}

static polarcons_shape shape_of_record(const arguments *args, const char *name,
                                       const polarcons_shape *stored) {
    const bool named = given(args, OPTION_NR) && args->command != COMMAND_COMPARE;
    const polarcons_nr_chain chain =
        named ? (polarcons_nr_chain)args->values[OPTION_NR].choice : stored->nr;
    polarcons_shape asked = *stored;
    size_apply_options(args, &asked);
    modulation_apply_option(args, &asked);
    if (asked.length != stored->length || asked.message_bits != stored->message_bits ||
        (stored->nr != POLARCONS_CHAIN_NONE && chain != stored->nr)) {
        refuse("%s: the record is of %s, which contradicts -N, -K or --nr; drop them, or the file",
               name, phrase_code(stored).text);
    }
    /* A stored record opens on its own modulation, even if 5G does not use that. */
    const bool is_as_stored = chain == stored->nr && asked.modulation == stored->modulation;
    polarcons_shape shape = (is_as_stored ? complete_shape : chain_shape)(chain, &asked);
    shape.rnti = stored->rnti;
    lay_options_over(args, &shape);
    return shape;
}

/* A bare mask says nothing of the rest, and a plain record has no interleaver. */
static bool holds_code(const run_record *stored, const run_record *built) {
    if (stored->mask_length != built->mask_length ||
        memcmp(stored->mask, built->mask, built->mask_length) != 0) {
        return false;
    }
    run_record claimed = *stored;
    if (stored->shape.nr == POLARCONS_CHAIN_NONE) {
        claimed.shape = built->shape;
        return digest_code(HASH_START, &claimed) == digest_code(HASH_START, built) ||
               stored->parity_count == 0;
    }
    claimed.shape.nr = built->shape.nr;
    claimed.shape.rnti = built->shape.rnti;
    claimed.shape.modulation = built->shape.modulation;
    claimed.shape.interleaver = built->shape.interleaver;
    return digest_code(HASH_START, &claimed) == digest_code(HASH_START, built) &&
           (!stored->pattern ||
            memcmp(stored->pattern, built->pattern,
                   sizeof *built->pattern * segment_length(&built->shape)) == 0);
}

static polarcons_code *create_chain(const polarcons_shape *shape, const run_record *record) {
    polarcons_options options;
    polarcons_options_defaults(&options, sizeof options);
    record_lend_sequence(record, &options);
    polarcons_code *code = NULL;
    require(polarcons_code_construct(shape, NULL, NULL, &options, &code, NULL, NULL));
    return code;
}

polarcons_code *chain_load(const arguments *args, const char *name, run_record *record) {
    if (record->sequence && record->shape.nr == POLARCONS_CHAIN_NONE) {
        refuse("%s is a sequence; to use it in the 5G chain, write --sequence before it", name);
    }
    const polarcons_shape shape =
        record->from_json
            ? shape_of_record(args, name, &record->shape)
            : chain_shape_from(args, (polarcons_nr_chain)args->values[OPTION_NR].choice);
    polarcons_code *code = create_chain(&shape, record);
    run_record built;
    record_start(&built);
    code_adopt(&built, code);
    if (record->mask && !holds_code(record, &built)) {
        refuse("%s is not the code that 5G sends for --nr %s -K %" PRIu32 " -N %" PRIu32
               "; those options give that code without a file",
               name, chain_names[shape.nr], shape.message_bits, shape.length);
    }
    record_release(&built);
    code_adopt(record, code);
    if (given(args, OPTION_SEQUENCE) && args->command != COMMAND_COMPARE) {
        polarcons_code_destroy(code);
        sequence_load(args, record);
        code = create_chain(&shape, record);
        code_adopt(record, code);
    }
    return code;
}

void forbid_chain_options(const arguments *args) {
    forbid(args, OPTION_RNTI, "applies only to --nr dci; drop it");
    if (args->command != COMMAND_COMPARE) {
        forbid(args, OPTION_SEQUENCE,
               "applies only to --nr; for a plain code, give the file in "
               "place of a mask, with -K");
    }
}

void note_5g_limits(const polarcons_shape *shape, bool nr_sequence) {
    if (shape->nr != POLARCONS_CHAIN_NONE || (!nr_sequence && !is_5g_match(shape->rate_match))) {
        return;
    }
    const polarcons_nr_chain chain = polarcons_shape_nr_chain(shape);
    const char *difference = phrase_nr_difference(shape);
    if (difference) {
        note("%s, so this code is not what it sends; see --nr %s", difference,
             polarcons_shape_nr_use(shape) == POLARCONS_NR_DOWNLINK ? "dci" : "uci");
    } else if (shape->rate_match == POLARCONS_MATCH_5G_DOWNLINK) {
        note("the 5G downlink uses a distributed CRC, and here the CRC follows the message; see "
             "--nr dci");
    } else if (nr_sequence && chain != POLARCONS_CHAIN_NONE &&
               (shape->rate_match != POLARCONS_MATCH_5G ||
                shape->interleaver != POLARCONS_INTERLEAVE_TRIANGLE)) {
        const polarcons_shape standard = chain_shape(chain, shape);
        const bool alike =
            shape_check(&standard) == shape_check(shape) &&
            (shape->rate_match == POLARCONS_MATCH_NONE || is_5g_match(shape->rate_match));
        const char *order = shape->interleaver > POLARCONS_INTERLEAVE_NONE
                                ? "sends the coded bits in another order"
                                : "also interleaves the coded bits";
        note("the 5G uplink %s; --nr uci gives what it sends",
             alike ? order : "has another mother code or rate matching here");
    }
}
