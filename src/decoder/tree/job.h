/* The inputs, outputs and scratch memory of one pass over the decoding tree, for a block of frames.
 * sc_job and list_job each extend this struct. */
#ifndef POLARCONS_DECODER_TREE_JOB_H
#define POLARCONS_DECODER_TREE_JOB_H

#include "decoder/receiver.h"

typedef struct {
    const code_plan *plan;
    bool exact, smoothed;
    number_limits limits;
    const float *llr;        /* [inputs] */
    const uint32_t *ties;    /* [words] */
    const word_scale *scale; /* these three are optional, and as in a receiver */
    uint32_t *decided;
    float *trace;

    /* Scratch, for each lane or path: */
    float *tree;     /* 2n values */
    uint32_t *words; /* 4 * words */
    uint32_t *sums;  /* twice the most words of parity sums */
    void *integers;  /* in fixed point, for each lane: [n] the block in units */
} tree_job;

/* Makes a job that reads the receiver's LLRs and ties. `row` is the size in bytes of one value for
 * every lane or path. Check the arena for failure. */
tree_job tree_job_create(const receiver *r, size_t row, arena *memory);

#endif
