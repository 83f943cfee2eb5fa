/* A symmetric channel, seen as the law of its LLR when 0 is sent. */
#ifndef POLARCONS_LINK_LINK_H
#define POLARCONS_LINK_LINK_H

#include "link/memoryless/llr_map.h"
#include "support/arena.h"

/* Two mirrored outputs: 0 gives the one that speaks for 0 with probability `right`, and the other
 * with `wrong` <= `right`. An erasure is split evenly. A channel's pairs sum to 1. */
typedef struct {
    double right, wrong;
} output_pair;

struct polarcons_channel {
    polarcons_channel_kind kind;
    double point;
    uint32_t pair_count; /* 0 on AWGN and Rayleigh */
    output_pair *pairs;  /* by rising ratio right / wrong; none is empty */
    llr_map map;
    arena memory;
};

/* ln Z of the Bhattacharyya parameter; minus infinity on a perfect channel. */
double channel_log_bhattacharyya(const polarcons_channel *channel);

#endif
