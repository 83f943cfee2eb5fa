#include "cli/commands/compare_conditions.h"

#include "cli/output/messages.h"
#include "cli/output/wording.h"

/* The first option that would settle a difference between the decoders, or OPTIONS. */
static option_id unsettled(const arguments *args, const polarcons_decoder *own,
                           const polarcons_decoder *used) {
    /* -L alone turns a decoder without a list into SCL. */
    const bool gains_list = given(args, OPTION_LIST_SIZE) && !decoder_has_list(own);
    const bool lists = decoder_has_list(own) && decoder_has_list(used);
    const bool flips = own->kind == POLARCONS_DSCF && used->kind == POLARCONS_DSCF;
    const bool fixed = own->arithmetic == POLARCONS_FIXED && used->arithmetic == POLARCONS_FIXED;
    const struct {
        option_id id;
        bool differs;
    } settings[] = {{OPTION_DECODER, (gains_list ? POLARCONS_SCL : own->kind) != used->kind},
                    {OPTION_LIST_SIZE, lists && own->list_size != used->list_size},
                    {OPTION_FLIPS, flips && own->flips != used->flips},
                    {OPTION_ALPHA, flips && own->alpha != used->alpha},
                    {OPTION_ARITHMETIC, own->arithmetic != used->arithmetic},
                    {OPTION_CHANNEL_BITS, fixed && own->channel_bits != used->channel_bits},
                    {OPTION_INTERNAL_BITS, fixed && own->internal_bits != used->internal_bits},
                    {OPTION_FRACTION_BITS, fixed && own->fraction_bits != used->fraction_bits},
                    {OPTION_METRIC_BITS, fixed && lists && own->metric_bits != used->metric_bits}};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        if (settings[i].differs && !given(args, settings[i].id)) {
            return settings[i].id;
        }
    }
    return OPTIONS;
}

void warn_of_other_conditions(const arguments *args, const lineup *all) {
    const run_record *used = &all->conditions;
    for (const compared_code *entry = all->codes; entry < all->codes + all->count; entry++) {
        const run_record *own = &entry->record;
        const option_id id =
            own->has_decoder ? unsettled(args, &own->decoder, &used->decoder) : OPTIONS;
        if (id != OPTIONS) {
            note("warning: %s was made for another %s (%s), but all codes run under one decoder "
                 "(%s); choose it with %s, or compare each file alone",
                 entry->name, id == OPTION_DECODER ? "decoder" : option_table[id].name,
                 phrase_decoder(&own->decoder).text, phrase_decoder(&used->decoder).text,
                 option_table[id].name);
        }
        if (own->has_channel && own->channel != used->channel && !given(args, OPTION_CHANNEL)) {
            note("warning: %s was made for %s, but all codes run on %s; choose that with "
                 "--channel, or compare each file alone",
                 entry->name, phrase_channel(own->channel), phrase_channel(used->channel));
        }
    }
}
