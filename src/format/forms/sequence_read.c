#include "format/forms/sequence.h"

#include "format/forms/numbers.h"
#include "format/forms/partial_order.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Element i is first[i * stride], or i itself without `first`. */
typedef struct {
    const double *first;
    size_t stride;
} column;

typedef struct {
    ranking *best;
    double *scratch;
    double fewest; /* the share of steps that the best reading breaks */
} contest;

static double element(column values, uint32_t i) {
    return values.first ? values.first[i * values.stride] : i;
}

/* Sets scores[index] to the grade beside it, if the indices are all those from `base` on. */
static bool scatter(column indices, uint32_t base, column grades, uint32_t length, double *scores) {
    for (uint32_t i = 0; i < length; i++) {
        scores[i] = NAN;
    }
    for (uint32_t i = 0; i < length; i++) {
        const double index = element(indices, i) - base;
        if (!(index >= 0 && index < length) || index != floor(index) ||
            !isnan(scores[(uint32_t)index])) {
            return false;
        }
        scores[(uint32_t)index] = element(grades, i);
    }
    return true;
}

static bool is_permutation(column values, uint32_t length, double *scratch) {
    return scatter(values, 0, values, length, scratch) ||
           scatter(values, 1, values, length, scratch);
}

static void describe(ranking *best, column indices, column grades, bool are_ranks, bool falls) {
    const char *best_end = falls ? "lowest" : "highest";
    const int base = best->from_one;
    if (!grades.first) {
        snprintf(best->taken, sizeof best->taken,
                 "a sequence of %" PRIu32 " indices from %d, %s reliable first", best->length, base,
                 falls ? "most" : "least");
    } else if (!indices.first) {
        snprintf(best->taken, sizeof best->taken,
                 "a %s for each of %" PRIu32 " bits, the %s most reliable",
                 are_ranks ? "rank" : "score", best->length, best_end);
    } else {
        snprintf(best->taken, sizeof best->taken,
                 "a table of %" PRIu32 " indices from %d, each %s its %s, the %s most reliable",
                 best->length, base, indices.first < grades.first ? "before" : "after",
                 are_ranks ? "rank" : "score", best_end);
    }
}

/* The earlier reading wins a tie. */
static void consider(contest *c, column indices, column grades, uint32_t length) {
    const bool are_ranks = is_permutation(grades, length, c->scratch);
    const bool from_one = !scatter(indices, 0, grades, length, c->scratch);
    if (from_one && !scatter(indices, 1, grades, length, c->scratch)) {
        return;
    }
    const order_steps steps = steps_of(c->scratch, length, 1);
    const bool falls = steps.set.broken > steps.set.kept;
    const double against = (double)(falls ? steps.set.kept : steps.set.broken);
    const double share = against / fmax(1, (double)(steps.set.kept + steps.set.broken));
    if (steps.set.kept + steps.set.broken == 0 || share >= c->fewest) {
        return;
    }
    ranking *best = c->best;
    c->fewest = share;
    best->length = length;
    best->from_one = from_one;
    best->is_polar = share < 0.25;
    for (uint32_t i = 0; i < length; i++) {
        best->scores[i] = falls ? -c->scratch[i] : c->scratch[i];
    }
    describe(best, indices, grades, are_ranks, falls);
}

/* Distinct whole numbers may be a list of indices, and few values a mask with a typing error. */
static bool are_plainly_scores(const number_list *list) {
    return list->count >= 8 && list->distinct > 3 && !list->monotone &&
           (!list->whole || list->distinct < list->count || list->most > POLARCONS_MAX_LENGTH);
}

static void consider_layouts(contest *c, const number_list *list) {
    const bool counted = is_mask_length(list->count - 1) && list->count > 4 &&
                         (list->values[0] == (double)(list->count - 1) ||
                          2 * list->values[0] == (double)(list->count - 1));
    const double *values = list->values + counted;
    const uint32_t count = (uint32_t)(list->count - counted);
    const uint32_t half = count / 2;
    const column places = {NULL, 0};
    const column all = {values, 1};
    if (count < 2 || (count & (count - 1)) != 0) {
        return;
    }
    const double before = c->fewest;
    if (count <= POLARCONS_MAX_LENGTH && is_permutation(all, count, c->scratch)) {
        consider(c, all, places, count);
        consider(c, places, all, count);
        c->best->is_plain = !list->monotone;
        return;
    }
    const column tables[][2] = {{{values, 2}, {values + 1, 2}}, {{values, 1}, {values + half, 1}}};
    for (size_t i = 0; i < 4 && half >= 4; i++) {
        consider(c, tables[i / 2][1 - i % 2], tables[i / 2][i % 2], half);
    }
    if (c->fewest < before) {
        c->best->is_plain = list->distinct < list->count || !list->whole;
    } else if (count <= POLARCONS_MAX_LENGTH && list->distinct > 2) {
        consider(c, places, all, count);
        c->best->is_plain = c->fewest < before ? are_plainly_scores(list) : c->best->is_plain;
    }
}

static bool consider_text(contest *c, scanner scan, problem *why) {
    number_list list;
    bool sound = numbers_read(scan, &list, why);
    /* Decimal commas only join values, so the first reading has the most. */
    if (sound && !c->scratch) {
        c->best->scores = calloc(2 * list.count, sizeof *c->best->scores);
        sound = c->best->scores || reject_for_memory(why);
        c->scratch = sound ? c->best->scores + list.count : NULL;
    }
    if (sound) {
        consider_layouts(c, &list);
        problem_describe(why,
                         "these %zu values rank no code's bits; a sequence has each index once, or "
                         "a score for each bit, and its length is a power of two",
                         list.count);
    }
    free(list.values);
    return sound;
}

bool ranking_read(scanner scan, ranking *found, problem *why) {
    *found = (ranking){0};
    contest c = {.best = found, .fewest = 1};
    if (!consider_text(&c, scan, why)) {
        return false;
    }
    if (c.fewest > 0 && strchr(scan.at, ',') && !strchr(scan.at, '.')) {
        problem with_commas = {0};
        scan.decimal_comma = true;
        if (!consider_text(&c, scan, &with_commas) && with_commas.out_of_memory) {
            return reject_for_memory(why);
        }
    }
    return found->length > 0;
}
