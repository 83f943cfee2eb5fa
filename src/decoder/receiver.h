/* A receiver runs any decoder on blocks of frames, for one thread. A block has one frame in each
 * lane. In the comments on blocks, array sizes count vectors: llr[n] has n values for each lane,
 * and [1] means one value for each lane. Bits are packed 32 to a word, with the first bit at the
 * top.
 *
 * The receiver decodes relative to the sent word. It sees the LLRs of the all-zero word, so any bit
 * that it decides as 1 is an error. For a symmetric decoder, the sent message matters only where an
 * LLR is exactly 0. An ordinary decoder then decides 0, which is wrong if the sent bit is 1. These
 * decoders get the same effect by taking the decision from `ties`, which holds the sent bits. With
 * `ties` all zero, they are ordinary decoders. */
#ifndef POLARCONS_DECODER_RECEIVER_H
#define POLARCONS_DECODER_RECEIVER_H

#include "decoder/decoder.h"
#include "decoder/outcome.h"
#include "decoder/plan.h"
#include "simd/isa.h"

typedef enum {
    WANT_OUTCOMES = 0,
    WANT_MARGINS = 1,
    WANT_TRACE = 2, /* only for a decoder whose `traced` is the decoder itself */
    WANT_BITS = 4,
    WANT_GENIE = 8, /* with the trace of SC: every decision is corrected */
    /* Use this with WANT_MARGINS, to sample undetected errors. The margin then measures how nearly
     * a wrong word was the first to be tested against the checks. A decoder that retries reports
     * SC's margin. A wrong word that passes and is not light sets `false_pass`, unless the retries
     * would have failed too. The other verdicts in the outcome are unreliable. */
    WANT_FALSE_PASSES = 16,
    WANT_CODEWORD = 32 /* with WANT_BITS, and only for SC: the bits are x and not u */
} receiver_wants;

/* A decoder that takes batches is given up to this many frames between two flushes. */
enum { BATCH_FRAMES = 256 };

/* Fixed-point LLRs may come as signed bytes that count quantisation steps. This many blocks then
 * share one array of 32-bit elements. Block b is in byte b of each element, where byte 0 is the
 * least significant. */
enum { BLOCKS_IN_BYTES = 4 };

/* The frames to decode. Their LLRs lie in the receiver, which may overwrite them, or in `bytes`. */
struct llr_block {
    uint32_t frames;       /* the number of lanes in use, from lane 0 */
    const uint32_t *keys;  /* [1] the messages' seeds; null leaves the ties unchanged */
    const uint32_t *bytes; /* optional [n]: the bytes last given to receiver_screen */
    uint32_t part;         /* which of the blocks in `bytes` to decode */
    /* Smooths fixed-point arithmetic, so that a sampler sees the margin change gradually with the
     * noise. Nothing is rounded, a sum keeps some of its excess over the limit, and metrics have no
     * limit. Flush the receiver before and after smoothed blocks. */
    bool smoothed;
    /* A surrogate may overstate any margin that is above this value. */
    float reach;
};

typedef struct {
    simd unit;
    const code_model *model; /* must outlive the receiver */
    decoder_setup decoder;
    uint32_t wants;                   /* receiver_wants, joined by | */
    const word_scale *scale;          /* optional */
    _Atomic(polarcons_status) *fault; /* receives any failure while decoding */
    /* For an external decoder: */
    const polarcons_code *code; /* the code that the model describes */
    uint32_t thread;
    _Atomic(uint64_t) *witness; /* where the threads compare their answers to one frame */
} receiver_order;

struct receiver {
    receiver_order is;
    code_plan plan;
    number_limits limits;
    /* [inputs] filled by the caller. An external decoder takes the LLRs as transmitted, before rate
     * recovery. */
    float *llr;
    /* [words] the sent u, without its parity bits. It starts as the model's `constant`. */
    uint32_t *ties;
    uint32_t keys[MAX_LANES]; /* the seeds of the current ties, if `has_keys` */
    bool has_keys;
    /* With WANT_TRACE: [n]. At each information bit, SC stores the bit's LLR. A list decoder stores
     * the odds exp(-L_i) of the discarded paths against the kept paths. */
    float *trace;
    uint32_t *decided; /* with WANT_BITS: [words] for the decoder to leave its u in */
    void *own;         /* the decoder's private state */
};

/* Null when the arena fails. */
receiver *receiver_create(const receiver_order *order, arena *memory);
/* Call this when the model has changed. */
void receiver_update(receiver *r);

/* Decodes a block into outcomes[frames], and with WANT_BITS into bits[frames][plan.words]. The
 * decoder may go on writing to both arrays until receiver_flush, so do not read or free them before
 * that call. */
void receiver_decode(receiver *r, llr_block block, frame_outcome *outcomes, uint32_t *bits);
void receiver_flush(receiver *r);

/* Screens blocks of bytes before they are decoded. right [1] has a byte for each frame. If this
 * function makes that byte nonzero, the frame is certain to be decoded correctly. */
void receiver_screen(receiver *r, const uint32_t *bytes, uint32_t *right);

/* ---- For the decoders ---- */

/* The first function makes the block's ties from its keys. The second puts the block's LLRs into
 * r->llr, quantised if the arithmetic is fixed point. */
void receiver_take_keys(receiver *r, const llr_block *block);
void receiver_take_llrs(const receiver *r, const llr_block *block);

/* Copies found[frames] to `outcomes`, and r->decided to `bits` unless `bits` is null. */
void receiver_deliver(const receiver *r, uint32_t frames, const frame_outcome *found,
                      frame_outcome *outcomes, uint32_t *bits);
/* Copies one lane of r->decided to bits[words]. */
void receiver_copy_bits(const receiver *r, uint32_t lane, uint32_t *bits);

#endif
