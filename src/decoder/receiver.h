/* Runs any decoder on blocks of frames, for one thread. Bits are packed 32 to a word, first on top.
 *
 * It decodes relative to the word that was sent: it sees the LLRs of the all-zero word, and any
 * bit that it sets is an error. For a symmetric decoder the message matters only where an LLR is 0.
 * A real decoder then decides 0, which is wrong just when the sent bit is 1, so ours take that bit
 * from `ties`. With `ties` all zero they are ordinary decoders. */
#ifndef POLARCONS_DECODER_RECEIVER_H
#define POLARCONS_DECODER_RECEIVER_H

#include "decoder/decoder.h"
#include "decoder/outcome.h"
#include "decoder/plan.h"
#include "simd/isa.h"

typedef enum {
    WANT_OUTCOMES = 0,
    WANT_MARGINS = 1,
    WANT_TRACE = 2, /* of a decoder that is its own `traced` */
    WANT_BITS = 4,
    WANT_GENIE = 8, /* with the trace of SC: every decision is corrected */
    /* With margins: they lead to a wrong word that reaches the checks first, and are SC's if the
     * decoder retries. Any wrong word that passes and is not light is then a `false_pass`, unless
     * retries would have failed too. The other verdicts are unreliable. */
    WANT_FALSE_PASSES = 16
} receiver_wants;

/* A decoder that takes batches is given up to this many frames between two flushes. */
enum { BATCH_FRAMES = 256 };

/* Fixed-point LLRs may come as bytes, in units: then block b of so many has byte b of each 32-bit
 * element, counted from the least. */
enum { BLOCKS_IN_BYTES = 4 };

/* The frames to decode. Their LLRs lie in the receiver, which may overwrite them, or in `bytes`. */
struct llr_block {
    uint32_t frames;       /* the first so many lanes */
    const uint32_t *keys;  /* [1] of the messages; null to leave the ties as they are */
    const uint32_t *bytes; /* optional [n], as last screened */
    uint32_t part;         /* the block among those */
    /* Fixed point without its plateaus, to give a sampler a slope: nothing is rounded, a sum keeps
     * a little of what exceeds its limit, and metrics have none. Flush before and after. */
    bool smoothed;
    float reach; /* a surrogate may give any greater margin for one above this */
};

typedef struct {
    simd unit;
    const code_model *model; /* must outlive the receiver */
    decoder_setup decoder;
    uint32_t wants;                   /* receiver_wants, joined by | */
    const word_scale *scale;          /* optional */
    _Atomic(polarcons_status) *fault; /* receives any failure while decoding */
    /* For an external decoder: */
    const polarcons_code *code; /* the model's */
    uint32_t thread;
    _Atomic(uint64_t) *witness; /* where the threads compare their answers to one frame */
} receiver_order;

struct receiver {
    receiver_order is;
    code_plan plan;
    number_limits limits;
    float *llr;               /* [inputs] which the caller fills; if external, the LLRs as sent */
    uint32_t *ties;           /* [words] the sent u, without parity bits; at first the constant */
    uint32_t keys[MAX_LANES]; /* that the ties were made from, if `has_keys` */
    bool has_keys;
    /* With WANT_TRACE: [n]. At information bits SC leaves its LLR, and a list the odds exp(-L_i) of
     * the discarded paths against the kept ones. */
    float *trace;
    uint32_t *decided; /* with WANT_BITS: [words] for the decoder to leave its u in */
    void *own;         /* the decoder's */
};

/* Null when the arena fails. */
receiver *receiver_create(const receiver_order *order, arena *memory);
/* Call this when the model has changed. */
void receiver_update(receiver *r);

/* Into outcomes[frames], and with WANT_BITS into bits[frames][plan.words]. Neither is final, nor
 * may it be freed, before receiver_flush. */
void receiver_decode(receiver *r, llr_block block, frame_outcome *outcomes, uint32_t *bits);
void receiver_flush(receiver *r);

/* Looks at blocks of bytes before they are decoded. A frame whose byte of right [1] it sets is sure
 * to be decoded rightly. */
void receiver_screen(receiver *r, const uint32_t *bytes, uint32_t *right);

/* ---- For the decoders ---- */

/* Make the block's ties, and put its LLRs into r->llr as the arithmetic rounds them. */
void receiver_take_keys(receiver *r, const llr_block *block);
void receiver_take_llrs(const receiver *r, const llr_block *block);

/* Hands over found[frames], and r->decided if `bits` is not null. */
void receiver_deliver(const receiver *r, uint32_t frames, const frame_outcome *found,
                      frame_outcome *outcomes, uint32_t *bits);
/* Copies one lane of r->decided to bits[words]. */
void receiver_copy_bits(const receiver *r, uint32_t lane, uint32_t *bits);

#endif
