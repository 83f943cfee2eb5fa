/* The list of light words. Threads add words in any order, and sorting makes the result
 * reproducible. */
#ifndef POLARCONS_SPECTRUM_WORD_LIST_H
#define POLARCONS_SPECTRUM_WORD_LIST_H

#include "support/common.h"

#include <stdatomic.h>

typedef struct {
    uint32_t *words;   /* [capacity][stride] packed with the first bit on top */
    uint32_t *weights; /* [capacity] */
    uint32_t stride, capacity;
    atomic_size_t added; /* words beyond the capacity are counted and dropped */
} word_list;

/* Ignores the word of zeros. Any thread may call it. */
void word_list_add(word_list *list, const uint64_t *limbs, uint32_t weight);

/* Sorts the words from `first` on, by weight and then as numbers. All must have fitted. */
void word_list_sort(word_list *list, size_t first);

#endif
