/* Counts and lists the light codewords of any code built on the polar transform. x = u F^(kron n)
 * in natural order, and packed bits are 32 to a word with the first on top. */
#ifndef POLARCONS_SPECTRUM_SPECTRUM_H
#define POLARCONS_SPECTRUM_SPECTRUM_H

#include "support/arena.h"

/* Every bit of u that is neither free nor in row_bits is 0. */
typedef struct {
    uint32_t n;               /* mother length, a power of two from 1 to 16384 */
    const uint8_t *free;      /* [n] 1 where u_i is a message bit */
    uint32_t row_count;       /* constrained bits: parity and CRC bits alike */
    const uint32_t *row_bits; /* [row_count] ascending, none free */
    const uint32_t *rows; /* [row_count][(n+31)/32] u[row_bits[r]] sums these earlier free bits */
    const uint32_t *times_sent; /* [n] what a 1 at each code bit weighs; less than 2^24 in all */
} linear_code;

typedef struct {
    uint32_t max_weight; /* 0: stop at the least weight that occurs */
    uint64_t max_work;   /* a unit is about a nanosecond of one core; may be passed by a little */
    uint32_t most_words; /* the most words to list; their memory is allocated at the start */
    bool only_listed;    /* stop at the first weight that will not fit the list or the work left */
    uint32_t threads;
    /* Optional, and called on the calling thread with the share of max_work spent. False cancels.
     */
    bool (*poll)(void *context, double done);
    void *context;
} spectrum_order;

typedef struct {
    uint64_t *counts; /* [top + 1] nonzero messages by weight as sent, which may be 0 */
    /* max_weight, or the bits sent if they are fewer. Without max_weight, the least weight found;
     * if none was, the weight at which the search ended. */
    uint32_t top;
    uint32_t exact_below;  /* at most top + 1; the counts from here on are lower bounds */
    bool complete;         /* every count is exact, whether or not its words were kept */
    uint32_t word_count;   /* all words of weight < listed_below, by weight and then as numbers */
    uint32_t *words;       /* [word_count][(n+31)/32] packed mother codewords x */
    uint32_t *weights;     /* [word_count] */
    uint32_t listed_below; /* at most exact_below */
    uint64_t work;
} light_words;

/* The arrays of `found` live in `memory`. Nothing in it depends on the number of threads. */
polarcons_status spectrum_search(const linear_code *code, const spectrum_order *order,
                                 light_words *found, arena *memory);

#endif
