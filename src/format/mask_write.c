#include "format/mask.h"

#include "format/parity.h"

#include <inttypes.h>
#include <math.h>

static uint32_t placed(const mask_style *style, const run_record *record, uint32_t index) {
    return style->bit_reversed ? reverse_digits(index, record->mask_length) : index;
}

static void write_line(FILE *out, const mask_style *style, const run_record *record) {
    const bool listed = mask_format_is_list(style->format);
    const bool inverted = mask_format_marks_frozen(style->format);
    const char *own_separator = listed ? " " : "";
    const char *separator = "";
    for (uint32_t i = 0; i < record->mask_length; i++) {
        const bool marked = record->mask[placed(style, record, i)] != inverted;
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
            digit =
                digit << 1 | (i < record->mask_length && record->mask[placed(style, record, i)]);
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

/* AFF3CT's starts with the best bit, and a sequence with the worst. */
static void write_order(FILE *out, const mask_style *style, const run_record *record,
                        const uint32_t *order) {
    const char *separator = style->separator ? style->separator : " ";
    for (uint32_t i = 0; i < record->mask_length; i++) {
        const uint32_t bit =
            order[style->format == FORMAT_AFF3CT ? i : record->mask_length - 1 - i];
        fprintf(out, "%s%" PRIu32, i ? separator : "",
                placed(style, record, bit) + style->one_based);
    }
    fputc('\n', out);
}

static void write_element(FILE *out, uint32_t index, uint32_t per_line, uint32_t value) {
    fprintf(out, "%s%" PRIu32 ",", index % per_line ? " " : "\n    ", value);
}

static void write_header(FILE *out, const mask_style *style, const run_record *record) {
    const polarcons_shape *shape = &record->shape;
    fprintf(out,
            "/* A polar code, written by polarcons %s. */\n"
            "#ifndef POLARCONS_MASK_H\n#define POLARCONS_MASK_H\n\n"
            "#define POLARCONS_MASK_N %" PRIu32 " /* transmitted bits */\n"
            "#define POLARCONS_MASK_K %" PRIu32 " /* message bits, without the CRC */\n"
            "#define POLARCONS_MASK_CRC_BITS %" PRIu32 "\n"
            "#define POLARCONS_MASK_CRC_POLYNOMIAL 0x%" PRIX32 "\n"
            "#define POLARCONS_MASK_LENGTH %" PRIu32 "\n\n"
            "/* In %s order: 1 marks an information bit. */\n"
            "static const unsigned char polarcons_mask[POLARCONS_MASK_LENGTH] = {",
            polarcons_version(), shape->length, shape->message_bits, shape->crc_bits,
            shape->crc_polynomial, record->mask_length,
            style->bit_reversed ? "bit-reversed" : "natural");
    for (uint32_t i = 0; i < record->mask_length; i++) {
        write_element(out, i, 16, record->mask[placed(style, record, i)]);
    }
    fputs("\n};\n", out);
    if (shape->nr != POLARCONS_CHAIN_NONE) {
        fprintf(out,
                "\n/* The 5G chain %s. TS 38.212 says where message and CRC lie. The arrays are "
                "those of a segment. */\n#define POLARCONS_MASK_SEGMENTS %" PRIu32 "\n",
                chain_names[shape->nr], shape_segments(shape));
    }
    if (shape->nr == POLARCONS_CHAIN_DCI) {
        fprintf(out,
                "#define POLARCONS_MASK_RNTI 0x%04" PRIX32 " /* added to the last 16 CRC bits */\n",
                shape->rnti);
    }
    if (shape->modulation != POLARCONS_BPSK) {
        fprintf(out,
                "\n/* For --modulation %s --interleaver %s%s. */\n"
                "#define POLARCONS_MASK_SYMBOL_BITS %" PRIu32
                "\n#define POLARCONS_MASK_LEVELS %" PRIu32 "\n",
                modulation_names[shape->modulation], interleaver_names[shape->interleaver],
                shape->multilevel ? " --multilevel" : "", symbol_bits(shape->modulation),
                shape_levels(shape));
    }
    if (record->pattern) {
        fprintf(out,
                "\n/* Rate matching (%s): each transmitted bit's position in the codeword. */\n"
                "static const unsigned long polarcons_pattern[POLARCONS_MASK_N%s] = {",
                rate_match_names[shape->rate_match], shape_segments(shape) > 1 ? " / 2" : "");
        for (uint32_t i = 0; i < shape_pattern_length(shape); i++) {
            write_element(out, i, 10, placed(style, record, record->pattern[i]));
        }
        fputs("\n};\n", out);
    }
    parity_write_header(out, record);
    fputs("\n#endif\n", out);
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
        write_header(out, style, record);
    } else if (style->format == FORMAT_SPEC) {
        parity_write_spec(out, style->one_based, record);
    } else if (style->format == FORMAT_PARITY) {
        write_line(out, style, record);
        parity_write_rows(out, style->one_based, record);
    } else {
        write_line(out, style, record);
    }
}
