/* A link turns a frame's random numbers into the LLRs of what was sent, as if that were all zeros.
 * Only this folder knows one kind of link from another. */
#ifndef POLARCONS_LINK_LINK_H
#define POLARCONS_LINK_LINK_H

#include "code/mapping.h"
#include "link/memoryless/llr_map.h"
#include "link/noise.h"
#include "support/arena.h"
#include "support/names.h"

/* Two mirrored outputs: 0 gives the one that speaks for 0 with probability `right`, and the other
 * with `wrong` <= `right`. An erasure is split evenly. A channel's pairs sum to 1. */
typedef struct {
    double right, wrong;
} output_pair;

typedef enum { POINT_NONE, POINT_ESN0, POINT_PROBABILITY } point_unit;

/* How a block is sent and received. */
typedef struct transmission {
    simd unit;
    uint32_t length;  /* bits */
    bool smoothed;    /* LLRs are a little weaker where a symbol came close to being wrong */
    bool exact;       /* the demapper, which else is max-log */
    labelling labels; /* under natural ones, the LLRs come as the tables of level_table */
} transmission;

typedef struct {
    double capacity;     /* bits for each transmitted bit, as are the others */
    double equivocation; /* 1 - capacity, accurate where that rounds to 0 */
    double dispersion;   /* the variance of the information density */
    double third_moment; /* its third central moment */
} information;

enum { LAW_PAIRS = 512 };

typedef enum { BOUND_NORMAL, BOUND_RCU, BOUND_CONVERSE, BOUND_KINDS } bound_kind;

typedef struct link_type {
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
    /* Null for one normal number a bit. */
    frame_layout (*layout)(const struct link_type *type, uint32_t length);
    /* From a block's numbers to its LLRs. With a map, the two may be the same array. */
    void (*transmit)(const polarcons_channel *link, transmission how, const float *noise,
                     float *llr);

    /* Optional: makes a built link one on which nothing is sent, though the receiver expects it. */
    void (*silence)(polarcons_channel *link);

    /* Without pairs: ln of the density of the LLR at `llr` >= 0, at this linear Es/N0. By symmetry
     * that at -llr is exp(-llr) times as much. */
    double (*log_density)(double snr, double llr);
    /* Optional; see polarcons_channel_pair_error. */
    double (*pair_error)(double point, uint32_t weight);
    /* Optional: the BLER of the RCU bound or the converse; see bounds.h. */
    double (*bound)(const polarcons_channel *link, bound_kind kind, uint32_t n, uint32_t k);

    polarcons_modulation modulation;
    bool fades;
    /* From QPSK on: the binary channel that one level's bits see, given the levels below if the
     * labels are natural. `law` comes zeroed, with room for LAW_PAIRS pairs. */
    void (*bit_law)(const polarcons_channel *link, labelling labels, uint32_t level,
                    polarcons_channel *law);
    /* Likewise: what whole symbols carry. */
    information (*information)(const polarcons_channel *link);
} link_type;

typedef struct {
    uint32_t digits;
    float amplitudes[MOST_AMPLITUDES]; /* by label, in deviations of the noise */
} constellation;

struct polarcons_channel {
    const link_type *type;
    double point; /* NaN without one */
    double log_z; /* ln of the Bhattacharyya parameter; minus infinity on a perfect channel */
    uint32_t pair_count; /* 0 for continuous outputs */
    output_pair *pairs;  /* by rising ratio right / wrong; none is empty */
    llr_map map;         /* MAP_NONE unless each LLR is a function of one number */
    /* Of QAM: */
    constellation points[2]; /* by labelling */
    llr_map fading;          /* from one number to a symbol's gain */
    bool is_silent;
    arena memory;
};

/* Indexed by polarcons_channel_kind.  */
extern const link_type *const link_types[];

/* A kind's link under this modulation. Null if there is no such thing. */
const link_type *link_type_modulated(const link_type *type, polarcons_modulation modulation);
/* The same by the kind's number, which may be unknown, if it has a point to move. */
polarcons_status link_type_with_point(polarcons_channel_kind kind, polarcons_modulation modulation,
                                      const link_type **type);
/* Turns a caller's channel, which may be null, into the link of this modulation. That lives in
 * `room`, and needs no destroying. */
polarcons_status link_modulate(const polarcons_channel **channel, polarcons_modulation modulation,
                               polarcons_channel *room);

polarcons_status link_create(const link_type *type, double point, polarcons_channel **link);
/* The same kind of link at another quality, or as near to it as a search goes. */
polarcons_status link_at(const link_type *type, double quality, polarcons_channel **link);

double link_point_at(const link_type *type, double quality);
double link_clamp_quality(const link_type *type, double quality);
double link_quality(const polarcons_channel *link);
uint64_t link_hash(uint64_t hash, const polarcons_channel *link);

static inline frame_layout link_layout(const polarcons_channel *link, uint32_t length) {
    return link->type->layout != NULL ? link->type->layout(link->type, length)
                                      : (frame_layout){length, 0};
}

static inline bool link_has_point(const polarcons_channel *link) {
    return link->type->unit != POINT_NONE;
}

static inline bool link_is_gaussian(const polarcons_channel *link) {
    return link->map.kind == MAP_LINEAR;
}

/* Whether its LLRs are smooth and about linear in the noise. */
static inline bool link_is_steady(const polarcons_channel *link) {
    return link_is_gaussian(link) ||
           (link->type->modulation != POLARCONS_BPSK && !link->type->fades);
}

/* Whether it has so few outputs that a decoder's margins take few values. */
static inline bool link_is_coarse(const polarcons_channel *link) {
    return link->map.kind == MAP_STAIRS && link->map.steps <= 16;
}

static inline bool link_is_noiseless(const polarcons_channel *link) {
    return link->map.kind == MAP_STAIRS && link->map.steps == 1 && link->map.llrs[0] > 0;
}

#endif
