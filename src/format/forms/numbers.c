/* Reads a whole text into an array of numbers, for readers that must see all values at once. */
#include "format/forms/forms.h"

#include "polarcons.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_NUMBERS = 2 * POLARCONS_MAX_LENGTH + 1 };

static int by_value(const void *one, const void *other) {
    const double a = *(const double *)one;
    const double b = *(const double *)other;
    return (a > b) - (a < b);
}

/* There is room for a sorted copy behind the values. */
static void describe(number_list *list) {
    const double *values = list->values;
    double *sorted = memcpy(list->values + list->count, values, list->count * sizeof *values);
    qsort(sorted, list->count, sizeof *sorted, by_value);
    bool rises = false;
    bool falls = false;
    list->whole = true;
    for (size_t i = 0; i < list->count; i++) {
        list->distinct += i == 0 || sorted[i] != sorted[i - 1];
        list->whole &= values[i] >= 0 && values[i] < 0x1p53 && values[i] == floor(values[i]);
        rises |= i > 0 && values[i] > values[i - 1];
        falls |= i > 0 && values[i] < values[i - 1];
    }
    list->monotone = !rises || !falls;
    list->least = sorted[0];
    list->most = sorted[list->count - 1];
}

bool numbers_read(scanner scan, number_list *list, problem *why) {
    *list = (number_list){0};
    scanner ahead = scan;
    size_t count = 0;
    word found;
    while (count <= MOST_NUMBERS && scan_any_word(&ahead, &found)) {
        count++;
    }
    if (count == 0 || count > MOST_NUMBERS) {
        return REJECT(why, "there are %s values", count == 0 ? "no" : "too many");
    }
    list->values = calloc(2 * count, sizeof *list->values);
    if (!list->values) {
        return reject_for_memory(why);
    }
    for (; list->count < count && scan_any_word(&scan, &found); list->count++) {
        double *value = &list->values[list->count];
        if (word_number(&found, value) != NUMBER_OK || isnan(*value)) {
            return REJECT(why, WORD_AT "is not a number", WORD_PARTS(found));
        }
    }
    describe(list);
    return true;
}
