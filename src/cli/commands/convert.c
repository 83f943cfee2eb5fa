#include "cli/commands/commands.h"
#include "cli/input.h"
#include "cli/options/setup.h"
#include "cli/output/mask_output.h"
#include "cli/output/messages.h"

#include <string.h>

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

/* Whether overwriting the input loses no information. The input must hold only a mask, its indices
 * or its parity rows, or only the JSON that will be written again. */
static bool loses_nothing(const arguments *args, const conversion *result, data_format format) {
    const char *text = input_read_kept(args->operands[0]);
    const char *blank = " \t\n";
    if (result->original) {
        const char *end = json_end(json_find(text));
        return format == FORMAT_JSON && text[strspn(text, blank)] == '{' &&
               !end[strspn(end, blank)];
    }
    const bool is_hex = args->values[OPTION_FROM].count == FORMAT_HEX;
    return !text[strspn(text, is_hex ? "0123456789abcdefABCDEF \t\n" : "0123456789,;:[] \t\n")] &&
           !result->record.sequence && !given(args, OPTION_PARITY) && format != FORMAT_ALIST;
}

static void check_in_place(const arguments *args, const conversion *result, option_id id,
                           data_format format) {
    const char *path = args->values[id].text;
    if (output_replaces(path, args->operands[0]) && !loses_nothing(args, result, format)) {
        refuse("%s %s would overwrite the input with less than it holds; name another file",
               option_table[id].name, path);
    }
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
    for (option_id id = OPTION_CRC; id < OPTION_DECODER; id++) {
        changed =
            changed || (given(args, id) && (id <= OPTION_SEQUENCE || id >= OPTION_MODULATION));
    }
    if (record->has_method && !changed) {
        result.original = input_read_kept(args->operands[0]);
    }
    check_in_place(args, &result, OPTION_OUTPUT, mask_style_for(args, record).format);
    check_in_place(args, &result, OPTION_REPORT, FORMAT_JSON);
    mask_publish(args, record, code, write_conversion, &result);
    polarcons_code_destroy(code);
    record_release(record);
}
