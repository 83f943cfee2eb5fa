/* All that simulation knows of a channel: a rising map from a standard normal z to an LLR. */
#ifndef POLARCONS_LINK_MEMORYLESS_LLR_MAP_H
#define POLARCONS_LINK_MEMORYLESS_LLR_MAP_H

#include "support/common.h"

/* Stands for the infinite LLR of an output that only one input can cause. */
#define CERTAIN_LLR 64.0F

/* The guide table covers z from -GUIDE_REACH to GUIDE_REACH in cells of 1 / GUIDE_DENSITY. */
enum { GUIDE_REACH = 8, GUIDE_DENSITY = 512, GUIDE_CELLS = 2 * GUIDE_REACH * GUIDE_DENSITY };

enum { CURVE_PIECES = 16, CURVE_TERMS = 7 };

typedef enum {
    MAP_LINEAR, /* offset + slope z */
    MAP_CURVE,  /* polynomial pieces */
    MAP_STAIRS  /* finitely many values */
} map_kind;

typedef struct {
    map_kind kind;
    float error_edge; /* below this z the LLR is wrong or erased */
    float offset, slope;
    float first_centre;                     /* of the curve's pieces, which are 1 wide */
    float curve[CURVE_TERMS][CURVE_PIECES]; /* in powers of the distance from the piece's centre */
    uint32_t steps;
    float *levels;   /* [steps] rising */
    float *edges;    /* [steps] the first edge above z picks the level; the last is infinite */
    uint16_t *guide; /* [GUIDE_CELLS] a step at or before that of any z in the cell */
} llr_map;

double llr_map_value(const llr_map *map, double z);

/* Derives channel->map from the kind, point and pairs, in the channel's own memory. */
polarcons_status llr_map_build(polarcons_channel *channel);

#endif
