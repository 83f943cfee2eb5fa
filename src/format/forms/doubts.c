#include "format/forms/advice.h"

#include "format/forms/partial_order.h"
#include "format/forms/plain.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A reading differs from the user's in some of these ways. */
enum { OTHER_BASE = 1, OTHER_ORDER = 2, INVERTED = 4, READINGS = 8 };
enum { SHORTEST_ROW = 8 };

static bool can_be_read(unsigned reading, const mask_hints *hints, const run_record *record) {
    const bool is_list = mask_format_is_list(hints->format);
    const uint32_t end = hints->one_based ? record->mask_length - 1 : 0;
    /* Puncturing in bit-reversed order leaves a mask that looks so. */
    const bool scattered = hints->rate_match == POLARCONS_MATCH_PUNCTURE_REVERSED;
    if (record_has_parity(record) || hints->format == FORMAT_SPEC) {
        return reading == OTHER_BASE && hints->format == FORMAT_SPEC && record->mask[end];
    }
    return (!(reading & OTHER_BASE) || (is_list && !record->mask[end])) &&
           (!(reading & OTHER_ORDER) || hints->bit_reversed || !scattered);
}

/* Gives the number of information bits. */
static uint32_t read_as(unsigned reading, const mask_hints *hints, const run_record *record,
                        double *mask) {
    const uint32_t length = record->mask_length;
    const uint32_t shift = hints->one_based ? length - 1 : 1;
    const bool inverted = mask_format_marks_frozen(hints->format) != ((reading & INVERTED) != 0);
    uint32_t ones = 0;
    for (uint32_t i = 0; i < length; i++) {
        const bool one = record->mask[reading & OTHER_BASE ? (i + shift) % length : i] != inverted;
        mask[i] = one;
        ones += one;
    }
    if (hints->bit_reversed != ((reading & OTHER_ORDER) != 0)) {
        scores_reverse_bits(mask, length);
    }
    return ones;
}

/* 0 unless another reading breaks far fewer steps. Information on bit 0 is evidence in itself. */
static unsigned better_reading(const mask_hints *hints, const run_record *record, double *mask) {
    const uint32_t ones = read_as(0, hints, record, mask);
    const uint64_t broken = steps_broken(steps_of(mask, record->mask_length, 1));
    const uint64_t margin = mask[0] > 0 ? 2 : 4;
    /* A shortened code of rate 1 must use the worst bits. */
    if (broken < 2 || ones == hints->sent_bits) {
        return 0;
    }
    unsigned best = 0;
    uint64_t fewest = (broken + margin - 1) / margin;
    for (unsigned reading = 1; reading < READINGS; reading++) {
        if (can_be_read(reading, hints, record)) {
            read_as(reading, hints, record, mask);
            const uint64_t own = steps_broken(steps_of(mask, record->mask_length, 1));
            if (own < fewest && mask[0] == 0) {
                best = reading;
                fewest = own;
            }
        }
    }
    return best;
}

static void append(phrase *list, const char *before, const char *item) {
    phrase_extend(list, "%s%s%s", *list->text ? " and " : "", before, item);
}

static void warn(unsigned reading, const mask_hints *hints, uint32_t ones) {
    static const data_format opposite[] = {FORMAT_FROZEN_MASK, FORMAT_MASK, FORMAT_FROZEN,
                                           FORMAT_INFO};
    phrase looks = {""};
    phrase cures = {""};
    if (reading & INVERTED) {
        append(&looks, "", "inverted");
        append(&cures, "use --from ",
               format_names[opposite[hints->format <= FORMAT_FROZEN ? hints->format : 0]]);
    }
    if (reading & OTHER_BASE) {
        append(&looks, "counted from ", hints->one_based ? "0" : "1");
        append(&cures, hints->one_based ? "drop " : "add ", "--from-one-based");
    }
    if (reading & OTHER_ORDER) {
        append(&looks, "", hints->bit_reversed ? "in natural order" : "bit-reversed");
        append(&cures, hints->bit_reversed ? "drop " : "add ", "--from-bit-reversed");
    }
    mask_remark(hints, true,
                "looks %s, with information on unreliable bits; if so, %s, which gives %" PRIu32
                " information bits",
                looks.text, cures.text, ones);
}

/* The digits up to the first end of a line, of a bracket or of a long run. */
static size_t first_row_length(const char *text) {
    scanner scan = scan_start(text);
    size_t count = 0;
    for (word found; scan_any_word(&scan, &found);) {
        const size_t digits = word_is_digit_run(&found) ? found.length : 1;
        const size_t gap = strspn(scan.at, " \t,;\"'");
        count += digits;
        if (digits >= SHORTEST_ROW || strchr("\n])}#%/", scan.at[gap])) {
            break;
        }
    }
    return count;
}

/* A wrapped mask gets better from row to row as it does along them. Several masks and the rows of a
 * matrix do not, and none of them is all zeros as `written`. A shortened mask does not either, but
 * has 0 at both ends. */
static bool rows_stand_alone(const double *mask, const uint8_t *written, uint32_t length,
                             size_t row) {
    if (row < SHORTEST_ROW || row >= length || !is_mask_length(row) ||
        !(written[0] || written[length - 1])) {
        return false;
    }
    for (size_t start = 0; start < length; start += row) {
        if (!memchr(written + start, 1, row)) {
            return false;
        }
    }
    const step_count all = steps_of(mask, length, 1).set;
    const order_steps steps = steps_of(mask, length, (uint32_t)row);
    const uint64_t kept = steps.set.kept + steps.moved.kept;
    const bool rows_fall = all.broken - steps.set.broken > all.kept - steps.set.kept;
    const uint64_t against = rows_fall ? kept : steps_broken(steps);
    return against >= 2 && 4 * against >= kept + steps_broken(steps);
}

bool doubts_raise(const char *text, const mask_hints *hints, const run_record *record,
                  problem *why) {
    const uint32_t length = record->mask_length;
    double *mask = calloc(length, sizeof *mask);
    if (!mask) {
        return reject_for_memory(why);
    }
    const unsigned reading = better_reading(hints, record, mask);
    const uint32_t ones = read_as(reading, hints, record, mask);
    const bool guessed = !hints->has_format && hints->format <= FORMAT_FROZEN_MASK;
    const size_t row = guessed ? first_row_length(text) : 0;
    const bool several = row > 0 && rows_stand_alone(mask, record->mask, length, row);
    free(mask);
    if (several) {
        return REJECT(why,
                      MATRIX_COMPLAINT ", or add --from mask if they are the rows of a single mask",
                      length / row, row);
    }
    if (reading != 0) {
        warn(reading, hints, ones);
    } else if (hints->format == FORMAT_INFO && !hints->one_based && record->mask[0] &&
               !record->mask[1]) {
        mask_remark(hints, true,
                    "lists bit 0, the worst of all; if that 0 heads a column, delete it");
    }
    return true;
}
