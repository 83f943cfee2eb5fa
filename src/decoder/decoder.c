/* The table of decoders, and the rules for their settings. */
#include "decoder/decoder.h"

#include "support/hash.h"

/* The rows are in the order of polarcons_decoder_kind. Each decoder has a folder of its name. */
#define DECODERS(ROW) ROW(sc) ROW(scl) ROW(dscf) ROW(ascl) ROW(exec) ROW(bp) ROW(scan) ROW(ensemble)

#define DECLARE(name) extern const decoder_type name##_decoder;
#define ADDRESS(name) &name##_decoder,
#define NAME(name) #name,
DECODERS(DECLARE)
const decoder_type *const decoder_types[] = {DECODERS(ADDRESS)};
const char *const decoder_names[] = {DECODERS(NAME) NULL};

static bool type_takes(const decoder_type *type, polarcons_arithmetic arithmetic,
                       decoder_setting setting) {
    const bool is_width = setting_is_width(setting);
    const bool is_own =
        (type->settings >> setting & 1U) || (is_width && setting != SETTING_METRIC_BITS);
    return is_own && (!is_width || arithmetic == POLARCONS_FIXED) &&
           (setting != SETTING_SCALE || arithmetic != POLARCONS_EXACT);
}

bool decoder_takes(const polarcons_decoder *decoder, decoder_setting setting) {
    return type_takes(decoder_type_of(decoder), decoder->arithmetic, setting);
}

double decoder_usual(polarcons_decoder_kind kind, decoder_setting setting) {
    polarcons_decoder defaults;
    polarcons_decoder_defaults(&defaults, sizeof defaults);
    const uint32_t own = decoder_types[kind]->usual[setting];
    return own > 0 ? own : setting_get(&defaults, setting);
}

void decoder_change_kind(polarcons_decoder *decoder, polarcons_decoder_kind kind) {
    for (decoder_setting s = 0; s < NUMERIC_SETTINGS; s++) {
        if (decoder_usual(kind, s) != decoder_usual(decoder->kind, s)) {
            setting_put(decoder, s, decoder_usual(kind, s));
        }
    }
    decoder->kind = kind;
}

polarcons_decoder_kind decoder_that_takes(decoder_setting setting) {
    uint32_t kind = 0;
    while (!type_takes(decoder_types[kind], POLARCONS_FIXED, setting)) {
        kind++;
    }
    return (polarcons_decoder_kind)kind;
}

decoder_setup decoder_as(const decoder_type *type, polarcons_decoder settings) {
    for (decoder_setting s = 0; s < NUMERIC_SETTINGS; s++) {
        if (!setting_is_width(s) && !type_takes(type, settings.arithmetic, s)) {
            setting_put(&settings, s, s == SETTING_LIST_SIZE);
        }
    }
    if (!type_takes(type, settings.arithmetic, SETTING_FLIP_SET)) {
        settings.flip_set = NULL;
    }
    for (uint32_t kind = 0; kind < COUNT_OF(decoder_types); kind++) {
        settings.kind = decoder_types[kind] == type ? (polarcons_decoder_kind)kind : settings.kind;
    }
    return (decoder_setup){type, settings, false};
}

decoder_setup decoder_as_list(const decoder_setup *setup, uint32_t list_size) {
    polarcons_decoder settings = setup->settings;
    settings.list_size = list_size;
    return decoder_as(list_size > 1 ? &scl_decoder : &sc_decoder, settings);
}

decoder_setup decoder_surrogate(const decoder_setup *setup, uint32_t n, double spread,
                                double cost) {
    decoder_setup surrogate = *setup;
    if (setup->type->make_surrogate != NULL) {
        setup->type->make_surrogate(&surrogate, n, spread, cost);
    }
    return surrogate;
}

polarcons_status decoder_import(const polarcons_decoder *given, decoder_setup *setup, phrase *why) {
    const polarcons_status bad = POLARCONS_BAD_DECODER;
    polarcons_decoder d;
    polarcons_decoder_defaults(&d, sizeof d);
    d = given != NULL ? *given : d;
    RULE((uint32_t)d.kind < COUNT_OF(decoder_types), bad, "there is no such kind of decoder");
    TRY(option_check(OPTION_ARITHMETIC, &d, why));
    const decoder_type *type = decoder_type_of(&d);
    const bool is_fixed = d.arithmetic == POLARCONS_FIXED;
    d.iterations = d.iterations > 0 ? d.iterations : type->usual[SETTING_ITERATIONS];
    for (decoder_setting s = 0; s < NUMERIC_SETTINGS; s++) {
        if (setting_is_width(s) ? is_fixed : decoder_takes(&d, s)) {
            TRY(option_check(setting_option(s), &d, why));
        }
    }
    RULE(!is_fixed || type->no_fixed == NULL, bad,
         "--arithmetic fixed does not go with --decoder %s, which %s; use --arithmetic minsum or "
         "exact",
         decoder_names[d.kind], type->no_fixed);
    RULE(!is_fixed || d.channel_bits <= d.internal_bits, bad,
         "a channel LLR of %u bits does not fit the decoder's %u; lower --channel-bits, or raise "
         "--internal-bits",
         d.channel_bits, d.internal_bits);
    RULE(type->outside == NULL || d.decode != NULL, bad,
         "a decoder of your own needs its function");
    *setup = decoder_as(type, d);
    return POLARCONS_OK;
}

/* Stored checkpoints contain this hash, so it must not change. A setting that is added to the
 * library may therefore enter the hash only for the decoders that take it. */
uint64_t decoder_hash(uint64_t hash, const decoder_setup *setup, uint32_t n) {
    const polarcons_decoder *d = &setup->settings;
    for (decoder_setting s = SETTING_CHANNEL_BITS; s <= SETTING_METRIC_BITS; s++) {
        hash = d->arithmetic == POLARCONS_FIXED ? hash_real(hash, setting_get(d, s)) : hash;
    }
    hash = hash_real(hash_real(hash, d->kind), d->arithmetic);
    for (decoder_setting s = 0; s < SETTING_CHANNEL_BITS; s++) {
        const bool counts = s <= SETTING_ALPHA || type_takes(setup->type, d->arithmetic, s);
        hash = counts ? hash_real(hash, setting_get(d, s)) : hash;
    }
    return hash_bytes(hash, d->flip_set, d->flip_set != NULL ? n : 0);
}
