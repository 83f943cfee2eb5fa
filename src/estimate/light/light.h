/* A code's light words (its codewords of low weight), and importance sampling of the errors in
 * which the decoder chooses one of them.
 *
 * Markov chains measure an error floor of a few words badly, because each word fails in a small
 * region of noise, far from the others. But if a word wins by being likelier than the sent word,
 * the noise on its ones has a known law. So each frame picks a word, and draws the noise on its
 * ones such that both words are about equally likely. The frame counts, with its importance weight,
 * only if the decoder chooses exactly that word. */
#ifndef POLARCONS_ESTIMATE_LIGHT_LIGHT_H
#define POLARCONS_ESTIMATE_LIGHT_LIGHT_H

#include "estimate/simulator.h"
#include "link/memoryless/memoryless.h"
#include "spectrum/spectrum.h"

struct light_set {
    uint32_t distance; /* no codeword is lighter */
    word_scale scale;
    uint32_t count;          /* the words below scale.light_below; 0 if the decoder tells none */
    const uint32_t *words;   /* [count] packed */
    const uint32_t *weights; /* [count] */
    double *cumulative;      /* [count] running sums of the words' chances to be picked, unscaled */
    tilted_noise tilt;
};

/* A word need not be listed if it causes less than this share of the BLER. Such words matter only
 * when there are very many of them, and then the chains find them well. */
#define LEAST_SHARE_OF_A_WORD 1e-5

/* Whether the decoder reports that it has chosen a light word. */
static inline bool tells_light_words(const decoder_type *type) {
    return type->has_list || type->weighs_words;
}

/* Finds the light words and sets scene->light, unless the code, decoder or link has no use for
 * them. With `bler` above 0, it lists only the words that matter to a BLER near that value. */
polarcons_status light_attach(call_state *run, scenario *scene, double bler, arena *memory);

/* Makes a set that lists no words, but excludes from the samples every error into a word of weight
 * at most `max_weight`. It serves a caller that calculates those errors itself. Returns null when
 * the arena fails. */
const light_set *light_set_aside(const polarcons_code *code, uint32_t max_weight, arena *memory);

static inline bool has_light_words(const scenario *scene) {
    return scene->light != NULL && scene->light->count > 0;
}

enum { LIGHT_FRAMES = 1024 };

typedef struct {
    double failing, undetected, wrong_bits; /* unbiased estimates */
    uint64_t hits;                          /* the frames that erred */
} light_estimate;

/* Estimates the rate of errors into light words from `frames` frames, a multiple of MAX_LANES. The
 * wrong bits are counted only if `counter` is not null. The counter decodes the same noise again,
 * so `s` then needs WANT_MARGINS, without which the LLRs overwrite the noise. */
light_estimate light_sample(const simulator *s, const simulator *counter, uint64_t stream,
                            uint32_t frames);

#endif
