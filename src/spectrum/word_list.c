#include "spectrum/word_list.h"

#include "spectrum/bits.h"

#include <string.h>

void word_list_add(word_list *list, const uint64_t *limbs, uint32_t weight) {
    const uint32_t limb_count = limbs_for(32 * list->stride);
    uint64_t any = 0;
    for (uint32_t k = 0; k < limb_count; k++) {
        any |= limbs[k];
    }
    const size_t place = any != 0 ? atomic_fetch_add(&list->added, 1) : list->capacity;
    if (place >= list->capacity) {
        return;
    }
    list->weights[place] = weight;
    uint32_t *word = list->words + place * list->stride;
    memset(word, 0, list->stride * sizeof *word);
    for (uint32_t k = 0; k < limb_count; k++) {
        for (uint64_t rest = limbs[k]; rest != 0; rest &= rest - 1) {
            const uint32_t j = 64 * k + lowest_one(rest);
            word[j / 32] |= 0x80000000U >> j % 32;
        }
    }
}

static bool precedes(const word_list *list, size_t i, size_t j) {
    if (list->weights[i] != list->weights[j]) {
        return list->weights[i] < list->weights[j];
    }
    const uint32_t *a = list->words + i * list->stride, *b = list->words + j * list->stride;
    uint32_t k = 0;
    while (k + 1 < list->stride && a[k] == b[k]) {
        k++;
    }
    return a[k] < b[k];
}

static void exchange_values(uint32_t *values, size_t count, size_t i, size_t j) {
    for (size_t k = 0; k < count; k++) {
        const uint32_t held = values[i * count + k];
        values[i * count + k] = values[j * count + k];
        values[j * count + k] = held;
    }
}

static void exchange(word_list *list, size_t i, size_t j) {
    exchange_values(list->weights, 1, i, j);
    exchange_values(list->words, list->stride, i, j);
}

/* The heap has its root at `first`, and ends before `end`. */
static void sift_down(word_list *list, size_t first, size_t end, size_t parent) {
    for (size_t child; (child = 2 * parent - first + 1) < end; parent = child) {
        child += child + 1 < end && precedes(list, child, child + 1);
        if (!precedes(list, parent, child)) {
            return;
        }
        exchange(list, parent, child);
    }
}

/* Heapsort, because qsort cannot tell its comparison how long a word is. */
void word_list_sort(word_list *list, size_t first) {
    size_t end = atomic_load(&list->added);
    for (size_t parent = end; parent-- > first;) {
        sift_down(list, first, end, parent);
    }
    while (end-- > first + 1) {
        exchange(list, first, end);
        sift_down(list, first, end, first);
    }
}
