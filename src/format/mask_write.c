#include "format/mask.h"

#include "format/forms/forms.h"
#include "format/parity.h"

#include <inttypes.h>
#include <math.h>

static void write_line(FILE *out, const mask_style *style, const run_record *record) {
    const bool listed = mask_format_is_list(style->format);
    const bool inverted = mask_format_marks_frozen(style->format);
    const char *own_separator = listed ? " " : "";
    const char *separator = "";
    for (uint32_t i = 0; i < record->mask_length; i++) {
        const bool marked = record->mask[mask_place(style, record, i)] != inverted;
        if (marked || !listed) {
            fprintf(out, "%s%" PRIu32, separator, listed ? i + style->one_based : marked);
            separator = style->separator ? style->separator : own_separator;
        }
    }
    fputc('\n', out);
}

static void write_hexadecimal(FILE *out, const mask_style *style, const run_record *record) {
    const uint32_t bits = (record->mask_length + 3) / 4 * 4;
    for (uint32_t first = 0; first < bits; first += 4) {
        unsigned digit = 0;
        for (uint32_t place = first; place < first + 4; place++) {
            const uint32_t i = style->lsb_first ? bits - 1 - place : place;
            digit = digit << 1 |
                    (i < record->mask_length && record->mask[mask_place(style, record, i)]);
        }
        fprintf(out, "%x", digit);
    }
    fputc('\n', out);
}

static void write_order_heading(FILE *out, const run_record *record) {
    fprintf(out, "%" PRIu32 "\nawgn\n", record->mask_length);
    if (record->has_point && record->channel == POLARCONS_AWGN) {
        fprintf(out, "%.6g\n", sqrt(0.5 * pow(10, -record->point / 10))); /* sigma */
    } else {
        fputs("*\n", out);
    }
}

/* AFF3CT's format starts with the most reliable bit, and a sequence with the least reliable. */
static void write_order(FILE *out, const mask_style *style, const run_record *record,
                        const uint32_t *order) {
    const char *separator = style->separator ? style->separator : " ";
    for (uint32_t i = 0; i < record->mask_length; i++) {
        const uint32_t bit =
            order[style->format == FORMAT_AFF3CT ? i : record->mask_length - 1 - i];
        fprintf(out, "%s%" PRIu32, i ? separator : "",
                mask_place(style, record, bit) + style->one_based);
    }
    fputc('\n', out);
}

void mask_write(FILE *out, const mask_style *style, const run_record *record,
                const uint32_t *order) {
    if (style->format == FORMAT_AFF3CT) {
        write_order_heading(out, record);
        write_order(out, style, record, order);
    } else if (style->format == FORMAT_SEQUENCE) {
        write_order(out, style, record, order);
    } else if (style->format == FORMAT_HEX) {
        write_hexadecimal(out, style, record);
    } else if (style->format == FORMAT_C) {
        c_header_write(out, style, record);
    } else if (style->format == FORMAT_SPEC) {
        parity_write_spec(out, style->one_based, record);
    } else if (style->format == FORMAT_PARITY) {
        write_line(out, style, record);
        parity_write_rows(out, style->one_based, record);
    } else {
        write_line(out, style, record);
    }
}
