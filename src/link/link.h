/* A link turns a frame's random numbers into the LLRs of what was sent, as if that were all zeros.
 * Only this folder knows one kind of link from another. */
#ifndef POLARCONS_LINK_LINK_H
#define POLARCONS_LINK_LINK_H

#include "link/memoryless/llr_map.h"
#include "simd/isa.h"
#include "support/arena.h"

/* Two mirrored outputs: 0 gives the one that speaks for 0 with probability `right`, and the other
 * with `wrong` <= `right`. An erasure is split evenly. A channel's pairs sum to 1. */
typedef struct {
    double right, wrong;
} output_pair;

typedef enum { POINT_NONE, POINT_ESN0, POINT_PROBABILITY } point_unit;

typedef struct {
    const char *title; /* in a sentence */
    const char *axis;  /* of a plot */
    point_unit unit;
    double least, most; /* of the point */
    /* One axis serves every link: a quality in dB. It is Es/N0 where the link has one, and else the
     * Es/N0 of the AWGN channel with the same Bhattacharyya parameter. */
    double best_quality;
    double (*point_at)(double quality); /* null if that is the quality itself */

    /* Fills in all that follows from the point. */
    polarcons_status (*build)(polarcons_channel *link);
    uint32_t numbers_a_bit; /* standard normal ones */
    /* From a block's numbers to llr[length], which may be the same array. `smoothed` LLRs are a
     * little weaker where a symbol came close to being wrong. */
    void (*transmit)(const polarcons_channel *link, simd unit, uint32_t length, bool smoothed,
                     const float *noise, float *llr);

    /* Without pairs: ln of the density of the LLR at `llr` >= 0, at this linear Es/N0. By symmetry
     * that at -llr is exp(-llr) times as much. */
    double (*log_density)(double snr, double llr);
    /* Optional; see polarcons_channel_pair_error. */
    double (*pair_error)(double point, uint32_t weight);
} link_type;

struct polarcons_channel {
    const link_type *type;
    double point; /* NaN without one */
    double log_z; /* ln of the Bhattacharyya parameter; minus infinity on a perfect channel */
    uint32_t pair_count; /* 0 for continuous outputs */
    output_pair *pairs;  /* by rising ratio right / wrong; none is empty */
    llr_map map;         /* MAP_NONE unless each LLR is a function of one number */
    arena memory;
};

/* Indexed by polarcons_channel_kind. The names end in null. */
extern const link_type *const link_types[];
extern const char *const channel_names[];

/* Null for an unknown kind, and for one that has no point to move. */
const link_type *link_type_with_point(polarcons_channel_kind kind);

polarcons_status link_create(const link_type *type, double point, polarcons_channel **link);
/* The same kind of link at another quality, or as near to it as a search goes. */
polarcons_status link_at(const link_type *type, double quality, polarcons_channel **link);

double link_point_at(const link_type *type, double quality);
double link_clamp_quality(const link_type *type, double quality);
double link_quality(const polarcons_channel *link);
uint64_t link_hash(uint64_t hash, const polarcons_channel *link);

static inline bool link_has_point(const polarcons_channel *link) {
    return link->type->unit != POINT_NONE;
}

static inline bool link_is_gaussian(const polarcons_channel *link) {
    return link->map.kind == MAP_LINEAR;
}

/* Whether it has so few outputs that a decoder's margins take few values. */
static inline bool link_is_coarse(const polarcons_channel *link) {
    return link->map.kind == MAP_STAIRS && link->map.steps <= 16;
}

static inline bool link_is_noiseless(const polarcons_channel *link) {
    return link->map.kind == MAP_STAIRS && link->map.steps == 1 && link->map.llrs[0] > 0;
}

#endif
