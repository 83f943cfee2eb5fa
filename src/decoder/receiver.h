/* Runs any decoder on blocks of frames, for one thread. DSCF and adaptive SCL collect the frames
 * that fail SC's checks, and retry them once a block is full. */
#ifndef POLARCONS_DECODER_RECEIVER_H
#define POLARCONS_DECODER_RECEIVER_H

#include "decoder/settings.h"
#include "decoder/tree/job.h"

typedef enum {
    WANT_OUTCOMES = 0,
    WANT_MARGINS = 1,
    WANT_TRACE = 2, /* for SC and SCL */
    WANT_BITS = 4,
    WANT_GENIE = 8, /* with the trace of SC */
    /* With margins: they lead to a wrong word that reaches the checks first, and are SC's if the
     * decoder retries. Any wrong word that passes and is not light is then a `false_pass`, unless
     * retries would have failed too. The other verdicts are unreliable. */
    WANT_FALSE_PASSES = 16
} receiver_wants;

typedef struct {
    frame_outcome *outcome;
    uint32_t *bits;
} frame_sink;

typedef struct {
    const kernel *kernel;
    polarcons_decoder decoder;
    uint32_t wants;
    code_plan plan;
    decode_job job; /* the fields that every pass shares */

    /* The block to decode, which the caller fills. Fixed point rounds it in place. */
    float *llr;
    bool comes_rounded; /* see receiver_expect_rounded */
    uint32_t *ties;
    uint32_t keys[MAX_LANES]; /* that the ties were made from, if `has_keys` */
    bool has_keys;
    float *trace;

    /* The frames that wait for a retry. */
    float *waiting_llr;
    uint32_t *waiting_ties;
    frame_sink waiting[MAX_LANES];
    uint32_t waiting_count;

    uint32_t misses,
        pause; /* of receiver_decode_if_right: in a row, and the blocks that it skips */

    uint32_t flips; /* DSCF's, or the bits that it may flip if those are fewer */
    /* For DSCF's margin: the code of the information bits outside the flip set. */
    code_model unflippable;
    code_plan unflippable_plan;
} receiver;

/* `wants` joins receiver_wants by |. The model must outlive it. Null when the arena fails. */
receiver *receiver_create(const kernel *kernel, const code_model *model,
                          const polarcons_decoder *decoder, uint32_t wants, arena *memory);

/* Call this when the model has changed. */
void receiver_update(receiver *r);

/* From now on the caller rounds each block itself: for SCL into job.integers, else into `llr`. */
void receiver_expect_rounded(receiver *r);

/* Makes the ties from keys [1]. A chain keeps its keys for many steps, which then cost nothing. */
void receiver_take_keys(receiver *r, const uint32_t *keys);

/* Decodes the first `frames` lanes into outcomes[frames], and with WANT_BITS into
 * bits[frames][plan.words]. Neither is final, nor may it be freed, before receiver_flush. */
void receiver_decode(receiver *r, uint32_t frames, frame_outcome *outcomes, uint32_t *bits);
void receiver_flush(receiver *r);

/* A shortcut that needs no ties, for when SC makes no error in the block and that settles all that
 * is wanted. If it gives false, call receiver_decode. */
bool receiver_decode_if_right(receiver *r, uint32_t frames, frame_outcome *outcomes);

/* Copies one frame between blocks. */
void copy_lane(uint32_t lanes, uint32_t rows, const void *from, uint32_t from_lane, void *to,
               uint32_t to_lane);

#endif
