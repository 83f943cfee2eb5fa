/* A beam search over bit orders. Each path is a nest (see nesting.h). All paths have the same size,
 * and shrink together on one bank of failing frames. */
#ifndef POLARCONS_CONSTRUCT_SEQUENCE_BEAM_H
#define POLARCONS_CONSTRUCT_SEQUENCE_BEAM_H

#include "construct/sequence/nesting.h"

enum { MOST_PATHS = 6 };

typedef struct {
    double cost;       /* ln BLER plus any penalty, summed over its sizes within the range */
    double log_bler;   /* of its smallest set, on the bank */
    double worst_loss; /* the most that ln BLER has exceeded the rival's, and at what size */
    uint32_t worst_size;
    nest sets;
} beam_path;

/* Plain data. The most promising path comes first. */
typedef struct {
    uint32_t count;
    beam_path paths[MOST_PATHS];
} beam;

typedef struct {
    call_state *run;
    const nested_length *family;
    const uint32_t *prior; /* [n] best first */
    const scenario *scene; /* whose mask holds every path's set */
    frame_bank *bank;      /* its failures; those that all paths decode are dropped */
    bool has_rival;        /* the mask holds the rival's set too */
} beam_ground;

/* Gives the paths their BLERs on a new bank. */
polarcons_status beam_weigh(const beam_ground *ground, beam *paths);

/* Tries the likely ways to remove one bit from each path, and keeps the best. */
polarcons_status beam_step(const beam_ground *ground, beam *paths);

#endif
