/* The random numbers behind a block of frames, and Markov moves that keep their law. */
#ifndef POLARCONS_LINK_NOISE_H
#define POLARCONS_LINK_NOISE_H

#include "simd/isa.h"

/* A frame has standard normal numbers, which are drawn in pairs, and then words of uniform labels.
 */
typedef struct {
    uint32_t normals, label_words;
} frame_layout;

enum { LABELS_A_WORD = 8 };

static inline uint32_t first_label_row(frame_layout layout) {
    return layout.normals + layout.normals % 2;
}

static inline uint32_t frame_rows(frame_layout layout) {
    return first_label_row(layout) + layout.label_words;
}

typedef struct {
    float *noise;   /* [frame_rows] */
    uint32_t *keys; /* [1] each expands into a message */
} frame_block;

/* The normal law of a frame's numbers. The channel's own is the standard one. */
typedef struct {
    float mean, deviation;
} noise_law;

/* Each frame's sums of its numbers, of their squares, and of 1 for each that lies below an edge. */
typedef struct {
    _Alignas(64) float numbers[MAX_LANES];
    float squares[MAX_LANES], below[MAX_LANES];
} noise_sums;

/* With `renew` 0, a standard z becomes sqrt(1 - blend^2) z + blend * fresh; otherwise each number
 * is drawn anew with that chance, but stays if the new one lies across `barrier`. */
typedef struct {
    noise_law law;
    float blend, renew, barrier;
} noise_move;

/* The frames numbered from `first` of a stream. */
KERNEL(void, noise_draw, uint64_t stream, uint64_t first, uint32_t length, frame_block block);
KERNEL(void, noise_propose, uint64_t stream, uint64_t first, uint32_t length, noise_move move,
       frame_block from, frame_block to);
/* Draws each label anew with this chance, and copies the others. At 1, `from` is not read. */
KERNEL(void, noise_relabel, uint64_t stream, uint64_t first, frame_layout layout, float chance,
       frame_block from, frame_block to);
/* Gives `moved` the direction of `noise`, and leaves it its own length. */
KERNEL(void, noise_keep_direction, uint32_t length, const float *noise, float *moved);
KERNEL(void, noise_sum, uint32_t length, const float *noise, float edge, noise_sums *sums);
KERNEL(void, noise_copy, lane_set chosen, uint32_t length, frame_block from, frame_block to);
/* The chosen lanes of `state` become those of `tried`, a blend of it. Then `tried` becomes the
 * blend with the same fresh numbers, which in the other lanes have the opposite sign. */
KERNEL(void, noise_take_and_go_on, lane_set chosen, uint32_t rows, float blend, float *tried,
       float *state);

#endif
