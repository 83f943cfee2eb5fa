#include "cli/commands/commands.h"
#include "cli/input.h"
#include "cli/options/code_setup.h"
#include "cli/options/run_setup.h"
#include "cli/output/mask_output.h"

typedef struct {
    run_record record;
    const char *original; /* a construction's record that no option has changed, or null */
} conversion;

static void write_conversion(FILE *out, data_format format, const void *context) {
    const conversion *result = context;
    (void)format;
    if (result->original) {
        json_value root = json_find(result->original);
        fprintf(out, "%.*s\n", (int)(json_end(root) - root), root);
        return;
    }
    record_write_start(out, &result->record);
    if (result->record.has_decoder || result->record.has_channel) {
        record_write_conditions(out, &result->record);
    }
    record_write_end(out);
}

void run_convert(const arguments *args) {
    const bool ranks = mask_format_ranks(chosen_format(args, FORMAT_MASK));
    bool channel_given = false;
    for (option_id id = OPTION_CHANNEL; id <= OPTION_PROBABILITY; id++) {
        channel_given = channel_given || given(args, id);
        if (!ranks) {
            forbid(args, id,
                   "applies in convert only to --format aff3ct and sequence, whose order it sets; "
                   "drop it");
        }
    }
    conversion result = {0};
    run_record *record = &result.record;
    polarcons_code *code = code_load(args, args->operands[0], record);
    if (channel_given || record->has_channel) {
        setup_channel(args, record);
    }
    if (channel_given) {
        setup_point(args, record, false);
    }
    bool changed = false;
    for (option_id id = OPTION_CRC; id <= OPTION_MULTILEVEL; id++) {
        changed =
            changed || (given(args, id) && (id <= OPTION_SEQUENCE || id >= OPTION_MODULATION));
    }
    if (record->has_method && !changed) {
        result.original = input_read_kept(args->operands[0]);
    }
    mask_publish(args, record, code, write_conversion, &result);
    polarcons_code_destroy(code);
    record_release(record);
}
