/* The forms in which people keep masks and sequences. */
#ifndef POLARCONS_FORMAT_FORMS_FORMS_H
#define POLARCONS_FORMAT_FORMS_FORMS_H

#include "format/mask.h"
#include "format/text/scan.h"

#include <stdbool.h>
#include <stdint.h>

/* ---- numbers.c ---- */

typedef struct {
    double *values; /* the caller frees them */
    size_t count, distinct;
    double least, most;
    bool whole;    /* every value is a whole number from 0 */
    bool monotone; /* they only rise, or only fall */
} number_list;

/* Reads to the end of the text. It takes no more than a table of the longest code holds. */
bool numbers_read(scanner scan, number_list *list, problem *why);

/* ---- partial_order.c ---- */

/* Single steps that raise the score, and that lower it. Ties are neither. */
typedef struct {
    uint64_t kept, broken;
} step_count;

/* Bit reversal leaves `set` as it is. */
typedef struct {
    step_count set, moved;
} order_steps;

/* Only steps that set the digit `from` or a higher one count. */
order_steps steps_of(const double *scores, uint32_t length, uint32_t from);

static inline uint64_t steps_broken(order_steps steps) {
    return steps.set.broken + steps.moved.broken;
}

void scores_reverse_bits(double *scores, uint32_t length);

/* The bits that a rate matching drops are frozen however good they are, and so break steps. This
 * gives the steps without the bits that may have been dropped, under the rate matching that leaves
 * the fewest broken. `scratch` has room for twice the scores. */
order_steps steps_after_matching(const double *scores, uint32_t length, double *scratch);

/* Reliability sequences, in whatever form, and the masks that are cut from them. */

typedef struct {
    double *scores; /* for each bit, and higher for a better one; the caller frees them */
    uint32_t length;
    bool from_one;    /* the file's indices count so */
    bool is_plain;    /* no list of indices could look like it */
    bool is_order;    /* it lists each index once */
    bool has_slip;    /* its scores would be an order, but for a few repeats */
    bool is_polar;    /* it follows the partial order */
    line_span header; /* of the values before it */
    char taken[160];  /* how the file was read */
} ranking;

/* Finds the reading that follows the partial order best. `ones` is where it will be cut, or 0. */
bool ranking_read(scanner scan, uint32_t ones, ranking *found, problem *why);

/* Gives the record the mask that its sequence has for the hints' size. */
bool sequence_cut(const mask_hints *hints, run_record *record, problem *why);
/* Gives it both. */
bool ranking_apply(ranking *found, const mask_hints *hints, run_record *record, problem *why);

/* ---- plain.c ---- */

/* Takes the numbers of rows and of columns. */
#define MATRIX_COMPLAINT                                                                           \
    "this looks like a matrix, or like %zu masks of length %zu; a code is not read from its "      \
    "matrix, so give one mask"

/* These mark the record's mask as the file does. Lines that start after `end`, if that is not null,
 * are no part of it. */
bool plain_read_digits(const char *text, const mask_hints *hints, const char *end,
                       run_record *record, problem *why);
bool plain_read_hexadecimal(const char *text, mask_hints *hints, run_record *record, problem *why);
bool plain_read_indices(const char *text, const mask_hints *hints, run_record *record,
                        problem *why);

/* Passes N, the channel and its noise level, if they come next. */
bool plain_pass_order_heading(scanner *scan, uint64_t *length);
bool plain_read_order(const char *text, const mask_hints *hints, ranking *found, problem *why);

/* Clears a text of what stands around its one list. It writes spaces over that, so that messages
 * still name the right line and column. */

/* What a field's name says of its values. */
typedef enum { NAMES_NOTHING, NAMES_MASK, NAMES_FROZEN, NAMES_INFO, NAMES_SEQUENCE } field_meaning;

typedef struct {
    field_meaning meaning;
    uint32_t length; /* from a field such as N, or 0 */
    char name[32];
    bool has_others;
    line_span before, after; /* the other fields, outside JSON */
} field_facts;

/* Leaves one field of a JSON object, or of lines like `mask 0111` and `frozen = [0 1]`. */
bool unwrap_json(char *text, const mask_hints *hints, field_facts *facts, problem *why);
bool unwrap_fields(char *text, const mask_hints *hints, field_facts *facts, problem *why);

/* Drops what MATLAB and R print among the values. */
bool unwrap_line_marks(char *text, problem *why);
/* Drops the numbers of rows and columns, and a first line of sizes. */
bool unwrap_display(char *text, const mask_hints *hints, problem *why);

static inline void blank_out(char *text, const char *from, const char *to) {
    for (char *at = text + (from - text); at < to; at++) {
        *at = *at == '\n' ? '\n' : ' ';
    }
}

/* ---- advice.c ---- */

#define PARITY_FORM                                                                                \
    "the parity format is the mask's digits, and then only rows like 18: 13 14 for u18 = u13 + "   \
    "u14"

/* Refuses what would be another code without the lines that no reader takes: kernels, equations. */
bool refuse_other_codes(const char *text, problem *why);
/* Only values may follow a closed array, and none as in `[3 5 6 7]+1`. */
bool refuse_source_code(const char *text, problem *why);

/* Takes the record's mask as the file marks it, before inversion and bit reversal. Refuses it if
 * other options make far more of a polar code of it, or if it is several masks. False without
 * memory too.
 */
bool doubts_raise(const char *text, const mask_hints *hints, const run_record *record,
                  problem *why);

/* ---- c_header.c ---- */

/* Our own header also gives the record its shape, and the hints its order of bits. */
bool c_header_read(const char *text, mask_hints *hints, run_record *record, problem *why);

void c_header_write(FILE *out, const mask_style *style, const run_record *record);

#endif
