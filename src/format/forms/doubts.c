/* Detects a mask that is being read under the wrong convention, such as indices from 1 or
 * bit-reversed order. A good mask nearly follows the partial order of polar codes (see
 * partial_order.c). If another reading violates that order far less, the file is refused, and the
 * message names the options that select that reading. */
#include "format/forms/forms.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A reading is a set of these flags. Each flag changes one convention that the user chose: the
 * index base, the bit order, the meaning of a 1, or the end at which a hexadecimal word starts.
 * Reading 0 is the user's own. */
enum { OTHER_BASE = 1, OTHER_ORDER = 2, INVERTED = 4, OTHER_END = 8, READINGS = 16 };
enum { SHORTEST_ROW = 8 };

static bool can_be_read(unsigned reading, const mask_hints *hints, const run_record *record) {
    const bool is_list = mask_format_is_list(hints->format);
    const uint32_t end = hints->one_based ? record->mask_length - 1 : 0;
    /* Puncturing at bit-reversed positions leaves a mask that looks bit-reversed. */
    const bool scattered = hints->rate_match == POLARCONS_MATCH_PUNCTURE_REVERSED;
    if (record_has_parity(record) || hints->format == FORMAT_SPEC) {
        return reading == OTHER_BASE && hints->format == FORMAT_SPEC && record->mask[end];
    }
    return (!(reading & OTHER_END) || hints->word_bits > 0) &&
           (!(reading & OTHER_BASE) || (is_list && !record->mask[end])) &&
           (!(reading & OTHER_ORDER) || hints->bit_reversed || !scattered);
}

/* Fills `mask` as `reading` interprets the file, and returns the number of information bits. */
static uint32_t read_as(unsigned reading, const mask_hints *hints, const run_record *record,
                        double *mask) {
    const uint32_t length = record->mask_length;
    const uint32_t shift = hints->one_based ? length - 1 : 1;
    const bool inverted = mask_marks_frozen(hints) != ((reading & INVERTED) != 0);
    uint32_t ones = 0;
    for (uint32_t i = 0; i < length; i++) {
        uint32_t place = reading & OTHER_BASE ? (i + shift) % length : i;
        if (reading & OTHER_END) {
            place = i - i % hints->word_bits + hints->word_bits - 1 - i % hints->word_bits;
        }
        const bool one = record->mask[place] != inverted;
        mask[i] = one;
        ones += one;
    }
    if (hints->bit_reversed != ((reading & OTHER_ORDER) != 0)) {
        scores_reverse_bits(mask, length);
    }
    return ones;
}

/* A list of L paths cannot lose the sent path within the first log2 L information bits, so
 * greedy-literal leaves that many information bits at the very start of the mask. Freezes such a
 * run of bits, and returns its length. */
static uint32_t freeze_first_run(double *mask, uint32_t length) {
    uint32_t run = 0;
    while (run < MIN(length, ceil_log2(POLARCONS_MAX_LIST_SIZE)) && mask[run] > 0) {
        mask[run++] = 0;
    }
    return run;
}

/* Returns a reading that breaks far fewer steps of the partial order than the user's, or else 0.
 * Less evidence is needed if the user's reading puts information on bit 0, the worst bit. */
static unsigned better_reading(const mask_hints *hints, const run_record *record, double *mask) {
    const uint32_t ones = read_as(0, hints, record, mask);
    const uint64_t factor = mask[0] > 0 ? 2 : 4;

    const uint64_t broken =
        steps_broken(steps_after_matching(mask, record->mask_length, mask + record->mask_length));
    /* A shortened code of rate 1 must use the worst bits. */
    if (broken < 2 || ones == hints->sent_bits) {
        return 0;
    }
    unsigned best = 0;
    uint64_t fewest = (broken + factor - 1) / factor;
    const uint32_t run = freeze_first_run(mask, record->mask_length);
    if (run > 0 && steps_broken(steps_after_matching(mask, record->mask_length,
                                                     mask + record->mask_length)) == 0) {
        fewest = run < ones;
    }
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

/* The misfit is the number of information bits of `mask` that the Bhattacharyya construction
 * freezes on a BEC, with `dropped` bits punctured at bit-reversed positions. Lowers *fewest to the
 * least misfit over a few erasure probabilities. */
static polarcons_status lower_misfit(const double *mask, uint32_t length, uint32_t ones,
                                     uint32_t dropped, uint32_t *fewest) {
    static const double ERASURES[] = {1e-4, 0.02, 0.15, 0.4};
    const polarcons_shape shape = {.size = sizeof shape,
                                   .length = length - dropped,
                                   .message_bits = ones,
                                   .rate_match = POLARCONS_MATCH_PUNCTURE_REVERSED};
    polarcons_options options;
    polarcons_options_defaults(&options, sizeof options);
    options.method = POLARCONS_BHATTACHARYYA;
    for (size_t i = 0; i < COUNT_OF(ERASURES) && ones <= shape.length; i++) {
        polarcons_channel *channel = NULL;
        polarcons_code *code = NULL;
        TRY(polarcons_channel_create(POLARCONS_BEC, ERASURES[i], &channel));
        const polarcons_status status =
            polarcons_code_construct(&shape, NULL, channel, &options, &code, NULL, NULL);
        polarcons_channel_destroy(channel);
        TRY(status);
        uint32_t misfit = 0;
        for (uint32_t bit = 0; bit < length; bit++) {
            misfit += mask[bit] > 0 && !polarcons_code_mask(code)[bit];
        }
        *fewest = MIN(*fewest, misfit);
        polarcons_code_destroy(code);
    }
    return POLARCONS_OK;
}

/* A code that is punctured at bit-reversed positions has a mask that can look bit-reversed, even if
 * the punctured bits are ignored. So we compare the mask with punctured Bhattacharyya codes, and
 * its bit reversal with unpunctured ones. Sets `explained` if the mask fits at least as well as its
 * reversal. */
static polarcons_status explain_by_puncturing(double *mask, uint32_t length, uint32_t ones,
                                              bool *explained) {
    const uint32_t trials = MAX(1, MIN(32, (1U << 18) / length));
    uint32_t most = 0;
    while (2 * (most + 1) < length && mask[reverse_digits(most, length)] == 0) {
        most++;
    }
    uint32_t own = length;
    for (uint32_t trial = 0; trial < trials; trial++) {
        TRY(lower_misfit(mask, length, ones, most - most * trial / trials, &own));
    }
    uint32_t other = length;
    scores_reverse_bits(mask, length);
    TRY(lower_misfit(mask, length, ones, 0, &other));
    *explained = own <= other;
    return POLARCONS_OK;
}

static void append(phrase *list, const char *before, const char *item) {
    phrase_extend(list, "%s%s%s", *list->text ? " and " : "", before, item);
}

static bool refuse_reading(unsigned reading, const mask_hints *hints, uint32_t length,
                           uint32_t ones, problem *why) {
    static const char *const inversions[] = {"add --from-inverted (or --from frozen-mask)",
                                             "use --from mask", "use --from frozen",
                                             "use --from info"};
    phrase looks = {""};
    phrase cures = {""};
    if (reading & OTHER_END) {
        append(&looks, hints->lsb_first ? "most" : "least", " significant bit first");
        append(&cures, hints->lsb_first ? "drop " : "add ", "--from-lsb-first");
    }
    if (reading & INVERTED) {
        const char *cure =
            hints->format <= FORMAT_FROZEN ? inversions[hints->format] : "add --from-inverted";
        append(&looks, "", "inverted");
        append(&cures, "", hints->inverted ? "drop --from-inverted" : cure);
    }
    if (reading & OTHER_BASE) {
        append(&looks, "counted from ", hints->one_based ? "0" : "1");
        append(&cures, hints->one_based ? "drop " : "add ", "--from-one-based");
    }
    if (reading & OTHER_ORDER) {
        append(&looks, "", hints->bit_reversed ? "in natural order" : "bit-reversed");
        append(&cures, hints->bit_reversed ? "drop " : "add ", "--from-bit-reversed");
    }
    /* Inverting a mask and reading it backwards gives the dual code's mask, which is just as
     * plausible. So the message offers both corrections. */
    phrase other = {""};
    if (reading == INVERTED && hints->word_bits == length) {
        other = phrase_of(
            "; if instead its bits run the other way, %s --from-lsb-first, which gives %" PRIu32,
            hints->lsb_first ? "drop" : "add", length - ones);
    } else if (reading == OTHER_ORDER && !hints->bit_reversed &&
               hints->rate_match == POLARCONS_MATCH_NONE) {
        other = phrase_of("; a punctured code's mask needs its -N and --rate-match instead");
    }
    return mask_doubt(
        hints, why,
        "this mask looks %s, with information on unreliable bits; if so, %s, which gives %" PRIu32
        " information bits%s",
        looks.text, cures.text, ones, other.text);
}

/* Counts the digits of the first row. A row ends with its line, at a closing bracket or a comment,
 * or after a word of at least SHORTEST_ROW digits. */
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

/* Whether the rows of the text are separate masks or rows of a matrix, rather than one mask that is
 * wrapped over several lines. In one mask, reliability rises from row to row as it does along a
 * row. Two cases always count as one mask: a row of `written` that is all zeros, and a 0 at both
 * ends, which a shortened code has. */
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
    double *mask = calloc(length, 3 * sizeof *mask);
    if (!mask) {
        return reject_for_memory(why);
    }
    unsigned reading = better_reading(hints, record, mask);
    bool explained = false;
    if (reading == OTHER_ORDER && !hints->bit_reversed &&
        explain_by_puncturing(mask, length, read_as(0, hints, record, mask), &explained) !=
            POLARCONS_OK) {
        free(mask);
        return reject_for_memory(why);
    }
    reading = explained ? 0 : reading;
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
        return refuse_reading(reading, hints, length, ones, why);
    }
    const bool lists_worst = hints->format == FORMAT_INFO && !hints->one_based && record->mask[0] &&
                             !record->mask[1] && !hints->has_ones && first_row_length(text) == 1;
    return !lists_worst ||
           mask_doubt(hints, why,
                      "this lists bit 0, the worst of all; if that 0 heads a column, delete it");
}
