/* A memoryless channel as a rising map from a standard normal z to an LLR. */
#ifndef POLARCONS_LINK_MEMORYLESS_LLR_MAP_H
#define POLARCONS_LINK_MEMORYLESS_LLR_MAP_H

#include "simd/isa.h"

/* Stands for the infinite LLR of an output that only one input can cause. */
#define CERTAIN_LLR 64.0F

/* The guide table covers z from -GUIDE_REACH to GUIDE_REACH in cells of 1 / GUIDE_DENSITY. */
enum { GUIDE_REACH = 8, GUIDE_DENSITY = 512, GUIDE_CELLS = 2 * GUIDE_REACH * GUIDE_DENSITY };

enum { CURVE_PIECES = 16, CURVE_TERMS = 7 };

typedef enum {
    MAP_NONE,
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
    float *llrs;     /* [steps] rising */
    float *edges;    /* [steps] the first edge above z picks the LLR; the last is infinite */
    uint16_t *guide; /* [GUIDE_CELLS] a step at or before that of any z in the cell */
} llr_map;

double llr_map_value(const llr_map *map, double z);

/* Makes the map a curve, from a function that is smooth within each piece. */
typedef double rising_curve(const void *context, double z);
void llr_map_fit(llr_map *map, float first_centre, rising_curve *curve, const void *context);

/* The `transmit` function of every link that has a map. */
struct transmission;
void llr_map_transmit(const polarcons_channel *link, struct transmission how, const float *noise,
                      float *llr);
KERNEL(void, llr_map_apply, const llr_map *map, uint32_t length, bool smoothed, const float *noise,
       float *llr);

#endif
