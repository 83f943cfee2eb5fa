#include "cli/commands/compare_conditions.h"

#include "cli/options/run_setup.h"
#include "cli/output/messages.h"
#include "cli/output/wording.h"

/* The first option that would settle a difference between the decoders, or OPTIONS. */
static option_id unsettled(const arguments *args, const polarcons_decoder *own,
                           const polarcons_decoder *used) {
    if (kind_under_options(args, own) != used->kind && !given(args, OPTION_DECODER)) {
        return OPTION_DECODER;
    }
    for (decoder_setting s = 0; s < NUMERIC_SETTINGS; s++) {
        if (decoder_takes(own, s) && decoder_takes(used, s) &&
            setting_get(own, s) != setting_get(used, s) && !given(args, option_of_setting(s))) {
            return option_of_setting(s);
        }
    }
    return own->arithmetic != used->arithmetic && !given(args, OPTION_ARITHMETIC)
               ? OPTION_ARITHMETIC
               : OPTIONS;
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
