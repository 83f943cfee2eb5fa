/* The noise of a symbol in which a wrong word differs from the sent one, given that the two words
 * are about equally likely: the channel's own law times exp(-LLR / 2). */
#ifndef POLARCONS_LINK_MEMORYLESS_TILT_H
#define POLARCONS_LINK_MEMORYLESS_TILT_H

#include "link/link.h"

/* In cells of z, within which it is uniform. */
typedef struct {
    uint32_t cells;
    double width; /* 0 on a channel with steps, where one z stands for its whole step */
    float *starts;
    double *chances;    /* of each cell on the channel itself */
    double *cumulative; /* of the tilted law, which is not scaled to 1 */
} tilted_noise;

/* Check the arena for failure. */
tilted_noise tilt_create(const polarcons_channel *channel, arena *memory);

/* Turns a uniform number into a z, and gives the ratio of its true to its tilted likelihood. */
double tilt_draw(const tilted_noise *tilt, double uniform, float *z);

#endif
