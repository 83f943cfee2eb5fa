/* What a decoder says of a frame. */
#ifndef POLARCONS_DECODER_OUTCOME_H
#define POLARCONS_DECODER_OUTCOME_H

#include "support/common.h"

typedef struct frame_outcome {
    /* How far the frame was from failing, in LLR units: at least 0, and of no use once it failed.
     * A list reports it only on request. */
    float margin;
    /* Not 0 if a wrong word reaches the checks first, and mostly different for different words. SC
     * gives the checks that its word breaks; a list gives this only with WANT_FALSE_PASSES. */
    uint32_t syndrome;
    union {
        uint32_t weight;     /* with a word_scale: of SC's error */
        uint32_t wrong_bits; /* an external decoder's, which leaves no bits of u */
    };
    uint32_t fingerprint; /* of a light word */
    uint16_t extra_work;  /* passes, paths or iterations beyond decoder_least_work */
    bool wrong;           /* in a message bit */
    bool passes;          /* the checks; true without any */
    bool lost;            /* a list dropped the sent path */
    /* A wrong word passed the checks, and so stopped retries that would have found the right one.
     * Reported only along with margins. */
    bool false_pass;
    /* It chose a light word (see word_scale) that is about as likely as the sent one, or more so.
     * For a list, that means that it had kept the sent path. */
    bool light;
} frame_outcome;

/* Without a list, a word counts as light if the sent one is at most e^4 times as likely. That takes
 * in the near misses of an inexact decoder, and keeps importance sampling's weights within e^2. */
#define LIGHT_SLACK 4.0F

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

#endif
