/* The constructions of Noghrei and Abdullah ("the paper"), which freeze one bit at a time. */
#ifndef POLARCONS_CONSTRUCT_GREEDY_GREEDY_H
#define POLARCONS_CONSTRUCT_GREEDY_GREEDY_H

#include "construct/construction.h"

/* ---- bit_scores.c ---- */

typedef struct {
    construction *job;
    polarcons_method method;
    uint64_t errors;
    polarcons_code *code; /* the code so far */
    uint32_t dimension;   /* where to stop */

    double *scores;  /* [n] the higher, the worse; 0 where sampling saw nothing */
    uint32_t *prior; /* [n] most reliable first */

    /* The frames that serve several steps, the code that they were drawn for, and their initial
     * weight. */
    frame_bank bank;
    polarcons_code *banked_code;
    double banked_weight;
    uint32_t full_dimension;
} bit_scorer;

typedef struct {
    uint32_t bits;    /* how many may be frozen on these scores */
    bool frames_kept; /* the next step reuses the frames, so a run cannot resume here */
} verdict;

/* The first five members must be set. Call scorer_end whatever the status. */
polarcons_status scorer_begin(bit_scorer *scorer, arena *memory);
void scorer_end(bit_scorer *scorer);

polarcons_status score_bits(bit_scorer *scorer, const uint8_t *mask, verdict *found);

/* ---- greedy.c ---- */

/* The constructions that rank bits by sampled error probabilities. */

/* `method` is greedy, greedy-literal or MC. Each estimate rests on about `errors` errors. */
polarcons_status greedy_construct(construction *job, const polarcons_shape *shape,
                                  polarcons_method method, uint64_t errors, polarcons_code **code);

#endif
