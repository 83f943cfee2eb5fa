#include "decoder/decoder.h"

#include "code/code.h"
#include "support/hash.h"

/* In the order of polarcons_decoder_kind. Each has a folder of its name. */
#define DECODERS(ROW) ROW(sc) ROW(scl) ROW(dscf) ROW(ascl) ROW(exec) ROW(bp) ROW(scan) ROW(ensemble)

#define DECLARE(name) extern const decoder_type name##_decoder;
#define ADDRESS(name) &name##_decoder,
#define NAME(name) #name,
DECODERS(DECLARE)
const decoder_type *const decoder_types[] = {DECODERS(ADDRESS)};
const char *const decoder_names[] = {DECODERS(NAME) NULL};

static bool type_takes(const decoder_type *type, polarcons_arithmetic arithmetic,
                       decoder_setting setting) {
    const bool is_width = setting_table[setting].is_width;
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
        if (!setting_table[s].is_width && !type_takes(type, settings.arithmetic, s)) {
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

decoder_setup decoder_as_sc(const decoder_setup *setup) {
    return decoder_as(&sc_decoder, setup->settings);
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

polarcons_status decoder_import(const polarcons_decoder *given, bool has_crc,
                                decoder_setup *setup) {
    polarcons_decoder d;
    polarcons_decoder_defaults(&d, sizeof d);
    if (given != NULL && !sized_copy(&d, given)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    if ((uint32_t)d.kind >= COUNT_OF(decoder_types) || (uint32_t)d.arithmetic > POLARCONS_FIXED ||
        (d.arithmetic == POLARCONS_FIXED && d.channel_bits > d.internal_bits)) {
        return POLARCONS_BAD_DECODER;
    }
    const decoder_type *type = decoder_type_of(&d);
    d.iterations = d.iterations > 0 ? d.iterations : type->usual[SETTING_ITERATIONS];
    for (decoder_setting s = 0; s < NUMERIC_SETTINGS; s++) {
        const setting_row *row = &setting_table[s];
        const bool counts = row->is_width ? d.arithmetic == POLARCONS_FIXED : decoder_takes(&d, s);
        if (counts && !(setting_get(&d, s) >= row->least && setting_get(&d, s) <= row->most)) {
            return POLARCONS_BAD_DECODER;
        }
    }
    if ((type->is_external && d.decode == NULL) ||
        (type->no_fixed != NULL && d.arithmetic == POLARCONS_FIXED)) {
        return POLARCONS_BAD_DECODER;
    }
    *setup = decoder_as(type, d);
    return type->retries && !has_crc ? POLARCONS_NEEDS_CRC : POLARCONS_OK;
}

polarcons_status decoder_import_for(const polarcons_decoder *given, const polarcons_code *code,
                                    decoder_setup *setup) {
    TRY(decoder_import(given, code->shape.crc_bits > 0, setup));
    if (code_has_parity(code) && setup->type->no_parity != NULL) {
        return POLARCONS_BAD_PARITY;
    }
    return !code->shape.multilevel || decoder_takes_levels(&setup->settings)
               ? POLARCONS_OK
               : POLARCONS_BAD_MODULATION;
}

/* Stored checkpoints hold this, so a later setting may count only where it is taken. */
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
