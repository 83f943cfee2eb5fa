#include "format/parity.h"

#include <inttypes.h>

/* Just past the terms of `bit`, which start at `first`. */
static size_t row_end(const run_record *record, size_t first, uint32_t bit) {
    while (first < record->parity_count && record->parity[first].bit == bit) {
        first++;
    }
    return first;
}

static size_t write_sources(FILE *out, const run_record *record, size_t first, uint32_t base,
                            const char *separator) {
    const size_t end = row_end(record, first, record->parity[first].bit);
    for (size_t i = first; i < end; i++) {
        fprintf(out, "%s%" PRIu32, i > first ? separator : "", record->parity[i].source + base);
    }
    return end;
}

void parity_write_rows(FILE *out, uint32_t base, const run_record *record) {
    for (size_t i = 0; i < record->parity_count;) {
        fprintf(out, "%" PRIu32 ": ", record->parity[i].bit + base);
        i = write_sources(out, record, i, base, " ");
        fputc('\n', out);
    }
}

void parity_write_spec(FILE *out, uint32_t base, const run_record *record) {
    fprintf(out, "%" PRIu32 " %" PRIu32 "\n", record->mask_length,
            mask_weight(record->mask, record->mask_length));
    size_t first = 0;
    for (uint32_t bit = 0; bit < record->mask_length; bit++) {
        if (record->mask[bit]) {
            continue;
        }
        const size_t sources = row_end(record, first, bit) - first;
        fprintf(out, "%zu ", sources + 1);
        if (sources > 0) {
            first = write_sources(out, record, first, base, " ");
            fputc(' ', out);
        }
        fprintf(out, "%" PRIu32 "\n", bit + base);
    }
}

void parity_write_json(FILE *out, const run_record *record) {
    json_write_member(out, "parity", "[");
    for (size_t i = 0; i < record->parity_count;) {
        fprintf(out, "%s\n  {\"bit\": %" PRIu32 ", \"sources\": [", i ? "," : "",
                record->parity[i].bit);
        i = write_sources(out, record, i, 0, ", ");
        fputs("]}", out);
    }
    fputc(']', out);
}

void parity_write_header(FILE *out, const run_record *record) {
    if (record->shape.systematic) {
        fputs("\n/* Message and CRC are the code bits at the mask's positions. */\n"
              "#define POLARCONS_MASK_SYSTEMATIC 1\n",
              out);
    }
    if (record->shape.pac_polynomial != 0) {
        fprintf(out,
                "\n/* Message and CRC lie on v, and u = v * g, with g0 on top. */\n"
                "#define POLARCONS_MASK_PAC 0%" PRIo32 "\n",
                record->shape.pac_polynomial);
    }
    if (record->parity_count == 0) {
        return;
    }
    fprintf(
        out,
        "\n/* Pairs of a parity bit and a source: u[bit] is the XOR of u at all its sources. */\n"
        "#define POLARCONS_PARITY_TERMS %zu\n"
        "static const unsigned short polarcons_parity[POLARCONS_PARITY_TERMS][2] = {",
        record->parity_count);
    for (size_t i = 0; i < record->parity_count; i++) {
        fprintf(out, "%s{%" PRIu32 ", %" PRIu32 "},", i % 6 ? " " : "\n    ", record->parity[i].bit,
                record->parity[i].source);
    }
    fputs("\n};\n", out);
}

uint32_t parity_mark_bits(const run_record *record, uint8_t *marks) {
    uint32_t count = 0;
    for (size_t i = 0; i < record->parity_count; count++) {
        if (marks) {
            marks[record->parity[i].bit] = 1;
        }
        i = row_end(record, i, record->parity[i].bit);
    }
    return count;
}
