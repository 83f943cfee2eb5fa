#include "format/lists.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For a message: narrows a run of digits to its first character that is not 0 or 1. */
static word offending_part(word found) {
    const size_t good = strspn(found.start, "01");
    if (good < 2 || (found.length < 4 && found.start[0] == '1')) {
        return found;
    }
    found.start += good;
    found.column += good;
    found.length = 1;
    while ((found.start[found.length] & 0xC0) == 0x80) {
        found.length++;
    }
    return found;
}

static void append_bit(bool bit, uint8_t *bits, size_t capacity, size_t *count) {
    if (*count < capacity) {
        bits[*count] = bit;
    }
    ++*count;
}

bool list_read_bits(scanner *scan, const char *complaint, uint8_t *bits, size_t capacity,
                    size_t *count, problem *why) {
    const char *comma = scan->at + strcspn(scan->at, ",#%\n");
    if (*comma == ',' && scan_has_inner_semicolon(scan)) {
        return REJECT(why,
                      "line %zu mixes commas and semicolons, as a matrix or decimal commas would; "
                      "write whole numbers with one kind of separator",
                      scan->line);
    }
    for (word found; scan_word(scan, &found);) {
        if (word_is_digit_run(&found)) {
            for (size_t i = 0; i < found.length; i++) {
                append_bit(found.start[i] == '1', bits, capacity, count);
            }
        } else if (word_bit(&found) >= 0) {
            append_bit(word_bit(&found) == 1, bits, capacity, count);
        } else if (strncmp(found.start, "...", 3) == 0) {
            return REJECT(why, WORD_AT "stands for values that were left out; save the whole array",
                          WORD_PARTS(found));
        } else {
            const word part = offending_part(found);
            return REJECT(why, WORD_AT "%s", WORD_PARTS(part), complaint);
        }
    }
    return true;
}

bool list_read_index(const word *found, uint32_t base, uint32_t length, uint8_t *members,
                     uint32_t *index, problem *why) {
    uint64_t value = 0;
    const number_status status = number_read_count(found->start, found->length, &value);
    if (status == NUMBER_MALFORMED) {
        return REJECT(why,
                      WORD_AT "is not an index; use whole numbers from %" PRIu32 " to %" PRIu32,
                      WORD_PARTS(*found), base, length - 1 + base);
    }
    if (status == NUMBER_OVERFLOWS || value < base || value - base >= length) {
        return REJECT(why, WORD_AT "is out of range: indices run from %" PRIu32 " to %" PRIu32,
                      WORD_PARTS(*found), base, length - 1 + base);
    }
    *index = (uint32_t)(value - base);
    if (!members) {
        return true;
    }
    if (members[*index]) {
        return REJECT(why, WORD_AT "is repeated; list each index once", WORD_PARTS(*found));
    }
    members[*index] = 1;
    return true;
}

bool list_read_message(scanner *scan, uint32_t length, uint8_t *message, problem *why) {
    size_t count = 0;
    if (!list_read_bits(scan, "is not a bit; a message consists of 0 and 1", message, length,
                        &count, why)) {
        return false;
    }
    return count == length ||
           REJECT(why,
                  "line %zu has %zu bit%s; each line holds one message of %" PRIu32
                  ", without its CRC%s",
                  scan->line, count, count == 1 ? "" : "s", length,
                  2 * count <= length ? JOIN_LINES : "");
}

/* Keeps the sign of a value too small for a float, since the sign is the decision. */
static float narrow(double llr) {
    if (fabs(llr) > FLT_MAX) {
        return llr > 0 ? INFINITY : -INFINITY;
    }
    return (float)(llr != 0 && fabs(llr) < FLT_MIN ? copysign(FLT_MIN, llr) : llr);
}

bool list_read_floats(scanner *scan, uint32_t length, const char *what, double *scratch,
                      float *values, problem *why) {
    if (!scan_numbers(scan, length, what, scratch, why)) {
        return false;
    }
    for (uint32_t i = 0; i < length; i++) {
        values[i] = narrow(scratch[i]);
    }
    return true;
}

/* Reads a+bi, or a or bi alone. MATLAB's display has spaces around the sign. */
static bool read_complex(scanner *scan, const word *found, double parts[2]) {
    char *end = NULL;
    parts[0] = strtod(found->start, &end);
    parts[1] = 0;
    const char *sign = end + strspn(end, " ");
    if (end > found->start && (*end == 'i' || *end == 'j')) {
        parts[1] = parts[0];
        parts[0] = 0;
        end++;
    } else if ((*sign == '+' || *sign == '-') && (sign == end || sign[1] == ' ')) {
        const char *digits = sign + 1 + strspn(sign + 1, " ");
        parts[1] = strtod(digits, &end) * (*sign == '-' ? -1 : 1);
        if (*digits == '\n' || end == digits || (*end != 'i' && *end != 'j')) {
            return false;
        }
        end++;
    }
    const bool is_whole =
        end >= found->start + found->length && isfinite(parts[0]) && isfinite(parts[1]);
    scan->at = is_whole ? end : scan->at;
    return is_whole;
}

static bool has_imaginary_part(scanner line) {
    for (word found; scan_word(&line, &found);) {
        if (strchr("ij", found.start[found.length - 1])) {
            return true;
        }
    }
    return false;
}

bool list_read_symbols(scanner *scan, uint32_t length, double *scratch, float *values,
                       problem *why) {
    if (!has_imaginary_part(*scan)) {
        return list_read_floats(scan, length, "values of I and Q", scratch, values, why);
    }
    size_t count = 0;
    for (word found; scan_word(scan, &found); count++) {
        double parts[2];
        if (!read_complex(scan, &found, parts)) {
            return REJECT(why, WORD_AT "is not a complex number such as 0.7-0.7i",
                          WORD_PARTS(found));
        }
        for (size_t i = 0; i < 2 && 2 * count < length; i++) {
            values[2 * count + i] = narrow(parts[i]);
        }
    }
    return 2 * count == length ||
           REJECT(why, "line %zu has %zu complex value%s; each line holds %" PRIu32 " symbols",
                  scan->line, count, count == 1 ? "" : "s", length / 2);
}

bool list_read_flip_set(const char *text, uint32_t length, uint8_t *members, problem *why) {
    scanner scan = scan_start(text);
    bool any = false;
    for (word found; scan_any_word(&scan, &found); any = true) {
        uint32_t index = 0;
        if (!list_read_index(&found, 0, length, members, &index, why)) {
            return false;
        }
    }
    return any || REJECT(why, "no indices: the flip set is empty; make one with profile --gamma");
}

static bool check_sums(const channel_table *table, problem *why) {
    for (int column = 0; column < 2; column++) {
        double sum = 0;
        for (uint32_t y = 0; y < table->outputs; y++) {
            sum += column ? table->given_1[y] : table->given_0[y];
        }
        if (fabs(sum - 1) > 0.01 + 1e-12) {
            return REJECT(why,
                          "line %zu to line %zu: column %d sums to %.6g, not 1; "
                          "list every output once, as probabilities",
                          table->lines[0], table->lines[table->outputs - 1], column + 1, sum);
        }
    }
    return true;
}

bool list_read_channel_table(const char *text, channel_table *table, problem *why) {
    scanner scan = scan_start(text);
    scan.percentages = true;
    for (table->outputs = 0; scan_line(&scan); table->outputs++) {
        double pair[2] = {0, 0};
        if (table->outputs == POLARCONS_MAX_TABLE_OUTPUTS) {
            return REJECT(why, "line %zu: a table has at most %u outputs; merge similar ones",
                          scan.line, POLARCONS_MAX_TABLE_OUTPUTS);
        }
        if (!scan_numbers(&scan, 2, "probabilities, W(y|0) and W(y|1)", pair, why)) {
            return false;
        }
        for (int column = 0; column < 2; column++) {
            if (pair[column] < 0 || pair[column] > 1.01) {
                return REJECT(why, "line %zu: %g is %s; probabilities lie from 0 to 1", scan.line,
                              pair[column], pair[column] < 0 ? "negative" : "above 1");
            }
        }
        table->given_0[table->outputs] = pair[0];
        table->given_1[table->outputs] = pair[1];
        table->lines[table->outputs] = scan.line;
    }
    if (table->outputs == 0) {
        return REJECT(why, "the table is empty; give each output a line: W(y|0), W(y|1)");
    }
    return check_sums(table, why);
}
