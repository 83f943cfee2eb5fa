/* The result that a decoder reports for a frame. */
#ifndef POLARCONS_DECODER_OUTCOME_H
#define POLARCONS_DECODER_OUTCOME_H

#include "support/common.h"

typedef struct frame_outcome {
    /* How far the frame was from failing, in LLR units. The margin is at least 0, and is
     * meaningless for a frame that failed. A list decoder reports it only on request. */
    float margin;
    /* Not 0 if the first word to be tested against the checks is wrong. Different words mostly give
     * different values. SC reports the checks that its word fails. A list decoder reports a hash of
     * the word, and only with WANT_FALSE_PASSES. */
    uint32_t syndrome;
    union {
        uint32_t weight;     /* the weight of SC's error, if a word_scale was given */
        uint32_t wrong_bits; /* wrong message bits of an external decoder, which gives no u */
    };
    uint32_t fingerprint; /* a hash of the decided word, if it is light */
    uint16_t extra_work;  /* passes, paths or iterations beyond decoder_least_work */
    bool wrong;           /* a message bit is wrong */
    bool passes;          /* the word passes the checks, or the code has none */
    bool lost;            /* a list dropped the sent path */
    /* A wrong word passed the checks, and so stopped retries that would have found the right one.
     * Reported only along with margins. */
    bool false_pass;
    /* The decoder chose a light word (see word_scale) that is at least about as likely as the sent
     * word. For a list decoder, this means that the sent path was still in the list. */
    bool light;
} frame_outcome;

/* A decoder without a list sets `light` only if the sent word is at most e^4 times as likely as the
 * decided word. This slack includes the near misses of a suboptimal decoder. It also keeps the
 * weights of importance sampling within e^2. */
#define LIGHT_SLACK 4.0F

/* One step of the hash of a packed codeword. Start with a sum of 0, and add the words in order. The
 * macro works on scalars and on vectors. */
#define FINGERPRINT_STEP(sum, word) (((sum) ^ (sum) >> 15 ^ (word)) * 0x9E3779B1U)

/* Defines the weight of a codeword as transmitted, where each bit counts as often as it is sent. A
 * word is light if its weight is below `light_below`. Errors into light words are estimated
 * separately, so a list decoder's margin ignores light words. */
typedef struct {
    const uint32_t *planes; /* [plane_count][words] the binary digits of how often a bit is sent */
    uint32_t plane_count;
    uint32_t light_below;
} word_scale;

/* Whether the decided word equals the sent word, in the check bits as well as the message. */
static inline bool outcome_is_sent(frame_outcome outcome) {
    return !outcome.wrong && outcome.passes;
}

#endif
