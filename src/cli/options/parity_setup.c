#include "cli/options/code_setup.h"

#include "cli/output/messages.h"
#include "format/parity.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

bool parity_is_searched(const arguments *args) {
    const char *text = args->values[OPTION_PARITY].text;
    return text && strcasecmp(text, "auto") == 0;
}

void parity_apply_options(const arguments *args, polarcons_shape *shape) {
    const char *text = args->values[OPTION_PARITY].text;
    problem why;
    shape->systematic |= given(args, OPTION_SYSTEMATIC);
    if (!text) {
        return;
    }
    if (parity_is_searched(args) && args->command != COMMAND_CONSTRUCT) {
        refuse(
            "--parity auto applies only to construct; give this command the code that it writes");
    } else if (strcasecmp(text, "none") == 0 || parity_is_searched(args)) {
        shape->pac_polynomial = 0;
    } else if (strncasecmp(text, "pac:", 4) != 0) {
        refuse("--parity: '%s' is unknown; use none, auto, or pac:OCTAL as in pac:133", text);
    } else {
        require_sound(pac_name_read(text + 4, shape, &why), "--parity", &why);
    }
}

void parity_settle(const arguments *args, const char *name, const polarcons_shape *own,
                   run_record *record) {
    polarcons_shape *shape = &record->shape;
    const bool had_any = record->parity_count > 0 || own->pac_polynomial != 0;
    if (!given(args, OPTION_PARITY)) {
        return;
    }
    if (shape->pac_polynomial == 0) {
        if (had_any) {
            warn("--parity none drops the parity bits of %s, which makes another code", name);
        }
        record_drop_parity(record);
    } else if (shape->pac_polynomial == own->pac_polynomial) {
        return;
    } else if (args->command == COMMAND_COMPARE && (record->from_json || had_any)) {
        note("%s is no bare mask, so --parity leaves it as it is", name);
        shape->pac_polynomial = own->pac_polynomial;
    } else if (own->pac_polynomial != 0) {
        record_drop_parity(record);
    }
}

void parity_check_shape(const polarcons_shape *shape, bool has_rows) {
    if (shape->systematic && (has_rows || shape->pac_polynomial != 0)) {
        refuse("--systematic does not go with parity bits, under which the mask's positions need "
               "not determine the word; drop it, or use --parity none");
    }
    if (shape->pac_polynomial != 0 && shape->length > POLARCONS_MAX_PARITY_LENGTH) {
        refuse("a code with parity bits takes N up to %u; for -N %" PRIu32 " drop --parity",
               POLARCONS_MAX_PARITY_LENGTH, shape->length);
    }
}

void parity_copy(run_record *record, const polarcons_code *code) {
    size_t count = 0;
    record_drop_parity(record);
    require(polarcons_code_copy_parity(code, NULL, 0, &count));
    if (count > 0) {
        record->parity = allocate(count, sizeof *record->parity);
        require(polarcons_code_copy_parity(code, record->parity, count, &record->parity_count));
    }
}

static bool same_parity(const polarcons_code *a, const polarcons_code *b) {
    run_record first = {0};
    run_record second = {0};
    parity_copy(&first, a);
    parity_copy(&second, b);
    const size_t size = sizeof *first.parity * first.parity_count;
    const bool same = first.parity_count == second.parity_count &&
                      (size == 0 || memcmp(first.parity, second.parity, size) == 0);
    record_drop_parity(&first);
    record_drop_parity(&second);
    return same;
}

polarcons_status parity_create_code(const char *name, const run_record *record,
                                    polarcons_code **code) {
    polarcons_shape listed = record->shape;
    parity_check_shape(&listed, record->parity_count > 0);
    listed.pac_polynomial = record->parity_count > 0 ? 0 : listed.pac_polynomial;
    const polarcons_status status = polarcons_code_create_parity(
        &listed, record->mask, record->parity, record->parity_count, code);
    if (status == POLARCONS_BAD_PARITY) {
        refuse("%s: a parity bit is among those that shortening to %" PRIu32 " must keep at 0; "
               "drop its row, or use the options that built the code",
               name, listed.length);
    }
    if (status != POLARCONS_OK || listed.pac_polynomial == record->shape.pac_polynomial) {
        return status;
    }
    /* Both rows and a polynomial: they must say the same. */
    polarcons_code *from_rows = *code;
    require(polarcons_code_create(&record->shape, record->mask, code));
    if (!same_parity(from_rows, *code)) {
        refuse("%s: its parity bits are not those of pac:%" PRIo32 "; keep one or the other, or "
               "take its bare mask with convert --parity none",
               name, record->shape.pac_polynomial);
    }
    polarcons_code_destroy(from_rows);
    return POLARCONS_OK;
}

uint8_t *parity_marks(const run_record *record) {
    if (record->parity_count == 0) {
        return NULL;
    }
    uint8_t *marks = allocate(record->mask_length, 1);
    parity_mark_bits(record, marks);
    return marks;
}
