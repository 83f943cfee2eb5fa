/* A block of two segments is wrong if either is. Sampling gives the mean rate of a segment. */
#ifndef POLARCONS_ESTIMATE_SEGMENTS_H
#define POLARCONS_ESTIMATE_SEGMENTS_H

#include "estimate/scenario.h"

double block_rate(const scenario *scene, double of_segment);
double segment_rate(const scenario *scene, double of_block);

/* The block's undetected rate, from a segment's and the block's BLER. */
double block_undetected(const scenario *scene, double undetected, double block_bler);

/* Turns a segment's sampled result into the block's. */
polarcons_bler block_result(const scenario *scene, polarcons_bler segment);

#endif
