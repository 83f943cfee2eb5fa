#include "cli/commands/commands.h"
#include "cli/input.h"
#include "cli/options/code_setup.h"
#include "cli/options/run_setup.h"
#include "cli/output/mask_output.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    run_record record;
    const char *original; /* a construction's record that no option has changed, or null */
} conversion;

static void write_conversion(FILE *out, data_format format, const void *context) {
    const conversion *result = context;
    (void)format;
    if (result->original) {
        const char *start = strchr(result->original, '{');
        fprintf(out, "%.*s\n", (int)(strrchr(start, '}') + 1 - start), start);
        return;
    }
    record_write_start(out, &result->record);
    if (result->record.has_decoder || result->record.has_channel) {
        record_write_conditions(out, &result->record);
    }
    record_write_end(out);
}

void run_convert(const arguments *args) {
    const bool ranks = chosen_format(args, FORMAT_MASK) == FORMAT_AFF3CT;
    bool channel_given = false;
    for (option_id id = OPTION_CHANNEL; id <= OPTION_PROBABILITY; id++) {
        channel_given = channel_given || given(args, id);
        if (!ranks) {
            forbid(args, id,
                   "applies in convert only to --format aff3ct, whose order it sets; drop it");
        }
    }
    conversion result = {0};
    run_record *record = &result.record;
    char *text = args->chain_is_operand ? NULL : input_read_all(args->operands[0]);
    polarcons_code *code = text ? code_parse(args, input_name(args->operands[0]), text, record)
                                : code_load(args, args->operands[0], record);
    if (channel_given) {
        setup_channel(args, record);
        if (!setup_point(args, record, false)) {
            refuse_missing_point(args, record);
        }
    }
    bool changed = false;
    for (option_id id = OPTION_CRC; id <= OPTION_RNTI; id++) {
        changed = changed || given(args, id);
    }
    if (record->has_method && !changed) {
        result.original = text;
    }
    mask_publish(args, record, code, write_conversion, &result);
    free(text);
    polarcons_code_destroy(code);
    record_release(record);
}
