/* The vector kernel: one table of functions for each instruction set, built from lanes/.
 *
 * It works on blocks of `lanes` frames. In every array of a block, element j of the frame in lane
 * l is at [j * lanes + l], aligned to 64 bytes. Bits are packed 32 to a word, first bit on top.
 *
 * It decodes relative to the word that was sent: it sees the LLRs of the all-zero word, and any
 * bit that it sets is an error. The message matters only where an LLR is 0. A real decoder then
 * decides 0, which is wrong just when the sent bit is 1, so the kernel takes the sent bit from
 * `ties`. With `ties` all zero it is an ordinary decoder. */
#ifndef POLARCONS_DECODER_TREE_JOB_H
#define POLARCONS_DECODER_TREE_JOB_H

#include "decoder/plan.h"
#include "decoder/settings.h"
#include "estimate/count/quantised_law.h"
#include "link/memoryless/llr_map.h"

enum { MAX_LANES = 16 };

/* Bit l stands for lane l. */
typedef uint32_t lane_set;

/* A bundle holds the fixed-point LLRs of so many blocks, as `levels`: block b has byte b of each
 * 32-bit element, counted from the least. */
enum { BUNDLE_BLOCKS = 4 };

/* The random numbers behind a block. */
typedef struct {
    float *noise;   /* [length, rounded up to even] standard normal */
    uint32_t *keys; /* [1] each expands into a message */
} frame_block;

enum { POOL_BITS = 12, POOL_SIZE = 1 << POOL_BITS };

/* The normal law of a frame's numbers. The channel's own is the standard one. */
typedef struct {
    float mean, deviation;
} noise_law;

/* Each frame's sums of its numbers, of their squares, and of 1 for each that lies below an edge. */
typedef struct {
    _Alignas(64) float numbers[MAX_LANES];
    float squares[MAX_LANES], below[MAX_LANES];
} noise_sums;

/* A random move that keeps the noise's law. With `renew` 0, a standard z becomes
 * sqrt(1 - blend^2) z + blend * fresh; otherwise each number is drawn anew with that chance,
 * but stays if the new one lies across `barrier`. */
typedef struct {
    noise_law law;
    float blend, renew, barrier;
    /* Optional [POOL_SIZE + MAX_LANES], which ends as it begins. A blend then picks its fresh
     * numbers from these, which is far quicker, but keeps the noise only nearly normal. */
    const float *pool;
} noise_move;

typedef struct {
    /* How far the frame was from failing, in LLR units: at least 0, and of no use once it failed.
     * A list reports it only on request. */
    float margin;
    /* Not 0 if a wrong word reaches the checks first, and mostly different for different words. SC
     * gives the checks that its word breaks; a list gives this only if it `looks_past_checks`. */
    uint32_t syndrome;
    uint32_t weight, fingerprint; /* with a word_scale: SC's error's, and a list's light one's */
    bool wrong;                   /* in a message bit */
    bool passes;                  /* the checks; true without any */
    bool lost;                    /* a list dropped the sent path */
    /* A wrong word passed the checks, and so stopped retries that would have found the right one.
     * Reported only along with margins. */
    bool false_pass;
    bool light; /* a list kept the sent path, but chose a light word; see word_scale */
} frame_outcome;

/* Takes in a packed codeword, word by word from 0. For one lane or many. */
#define FINGERPRINT_STEP(sum, word) (((sum) ^ (sum) >> 15 ^ (word)) * 0x9E3779B1U)

/* Weighs a word as it is sent. Errors into light words are sampled in another way, so a list's
 * margin does not lead to them. */
typedef struct {
    const uint32_t *planes; /* [plane_count][words] the binary digits of how often a bit is sent */
    uint32_t plane_count;
    uint32_t light_below;
} word_scale;

/* Whether the decision is the very word that was sent, checked bits and all. */
static inline bool outcome_is_sent(frame_outcome outcome) {
    return !outcome.wrong && outcome.passes;
}

typedef struct {
    const code_plan *plan;
    bool exact;
    number_limits limits;
    /* Fixed point without its plateaus, to give a sampler a slope: nothing is rounded, a sum keeps
     * a little of what exceeds its limit, and metrics have none. */
    bool blurred;
    const float *llr;     /* [n] */
    const uint32_t *ties; /* [words] the sent u */
    float *tree;          /* scratch: 2n values for each lane or path slot */
    uint32_t *words;      /* scratch: 4 * words for each lane or path slot */
    uint32_t *sums; /* scratch: twice the most words of parity sums, for each lane or path slot */
    void *frozen_node; /* scratch for a list in fixed point: [n] */
    void *integers;    /* in fixed point: [n] the block in units, given or made from `llr` */
    uint32_t *debt;    /* for a list: how often a shortcut has failed of late; see horizon.h */
    const uint32_t *calm_words; /* optional [1]: the result of threats.h, if it is known */
    uint32_t *decided;          /* optional [words]: receives the decided u */
    /* Optional [n]. At information bits SC leaves its LLR, and a list the odds exp(-L_i) of the
     * discarded paths against the kept ones. */
    float *trace;
    const uint32_t *flip; /* SC, optional [1]: the bit at which to go against the LLR */
    bool genie;           /* SC, with a trace: every decision is corrected */
    uint32_t list_size;
    uint32_t frames; /* a list skips the lanes from here on */
    /* For a list in fixed point: the block is not in `llr` but in `integers`, counted in units. It
     * serves one call. */
    bool takes_integers;
    bool wants_margin;
    /* A rough list in fixed point may round halves and break ties in its own way, has no limit on
     * its metrics, and may give any greater margin for one above `reach`. */
    bool rough;
    float reach;
    bool looks_past_checks;  /* a list's margin is over wrong words whether or not they pass */
    const word_scale *scale; /* optional */
} decode_job;

/* Whether a list in fixed point has 16-bit lanes, where its widths allow them. */
static inline bool list_suits_16_bits(uint32_t n, uint32_t list_size) {
    return n >= 32 && list_size > 1 && list_size <= 32;
}

typedef enum { TRACE_SC, TRACE_LIST, TRACE_GENIE } trace_kind;

typedef struct {
    uint32_t lanes;
    /* The frames numbered from `first` of a stream. */
    void (*draw)(uint64_t stream, uint64_t first, uint32_t length, frame_block block);
    void (*move)(uint64_t stream, uint64_t first, uint32_t length, noise_move move,
                 frame_block from, frame_block to);
    /* Gives `moved` the direction of `noise`, and leaves it its own length. */
    void (*keep_direction)(uint32_t length, const float *noise, float *moved);
    void (*sum_noise)(uint32_t length, const float *noise, float edge, noise_sums *sums);
    void (*copy_frames)(lane_set chosen, uint32_t length, frame_block from, frame_block to);
    /* The chosen lanes of `state` become those of `tried`, a blend of it. Then `tried` becomes the
     * blend with the same fresh numbers, which in the other lanes have the opposite sign. */
    void (*take_and_go_on)(lane_set chosen, uint32_t rows, float blend, float *tried, float *state);
    /* Noise to the LLRs of the mother code; `scratch` is as long as the noise. `blurred` LLRs are
     * a little weaker where the symbol came close to being wrong. */
    void (*transmit)(const llr_map *map, const polarcons_code *code, bool blurred,
                     const float *noise, float *scratch, float *llr);
    /* Rounds and limits a block's LLRs for the job, in place. */
    void (*quantise)(const decode_job *job, float *llr);
    /* Gives a rough job its integers, from the LLRs slope * values + offset. */
    void (*round_roughly)(const decode_job *job, float slope, float offset, const float *values);
    /* The bundle whose lanes are numbered from `first` of a stream. */
    void (*draw_levels)(const level_law *law, uint64_t stream, uint64_t first, uint32_t n,
                        uint32_t *levels);
    /* Into `llr`, unless the job takes integers. */
    void (*unpack_levels)(const decode_job *job, const uint32_t *levels, uint32_t block,
                          float *llr);
    /* In floating point: if least [1] is above 0, SC makes no error, and that is its margin. */
    void (*follow_block)(const decode_job *job, float *least);
    /* These two shortcuts are null without narrow lanes. SC makes no error on the frames whose byte
     * of right [1] is not 0. */
    void (*follow_bundle)(const decode_job *job, const uint32_t *levels, uint32_t *right);
    /* A byte for each frame's calm_words; false where those would not fit or not be used. */
    bool (*calm_bundle)(const decode_job *job, const uint32_t *levels, uint32_t *calm_words);
    void (*make_messages)(const code_plan *plan, const uint32_t *keys, uint32_t *u);
    void (*sc)(const decode_job *job, frame_outcome *outcomes);
    void (*list)(const decode_job *job, frame_outcome *outcomes);
    /* Adds weight [1] times P'_i to sums[i * MAX_LANES + lane], and leaves each frame's sum over
     * i, unweighted, in total [1]. */
    void (*soften)(const code_plan *plan, trace_kind kind, const float *trace, const float *weight,
                   float *sums, float *total);
    /* Turns SC's trace into DSCF's metrics, infinite where no flip is allowed. */
    void (*rate_flips)(const code_plan *plan, float alpha, const uint8_t *flip_set, float *trace);
    /* Takes each lane's least metric out of the trace: its bit into flip [1], itself into
     * metric [1]. The bit is n when none is left. */
    void (*next_flip)(uint32_t n, float *trace, uint32_t *flip, float *metric);
} kernel;

/* Null if this processor or build lacks the instruction set. */
const kernel *kernel_select(polarcons_isa isa);

#endif
