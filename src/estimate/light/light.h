/* A code's lightest words, and importance sampling of the errors in which a decoder chooses one.
 *
 * Chains find a floor of a few words badly: each word is a narrow valley of its own. But where a
 * word wins by being the likelier, the noise of its ones is known. So pick one, draw that noise
 * where the two words are about level, and weight the frame if just that word is chosen. */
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
    double *cumulative;      /* [count] of the chances to be picked, not scaled to 1 */
    tilted_noise tilt;
};

/* Words that each cause less of the BLER matter only in such numbers that chains find them well. */
#define LEAST_SHARE_OF_A_WORD 1e-5

/* Whether the decoder says when it has chosen one. */
static inline bool tells_light_words(const decoder_type *type) {
    return type->has_list || type->weighs_words;
}

/* Gives the scenario its light words, unless it is of a kind that has no use for them. With `bler`
 * above 0, only those that matter to a BLER near that. */
polarcons_status light_attach(call_state *run, scenario *scene, double bler, arena *memory);

/* Lists no words, but takes every error into one of at most `max_weight` out of the samples, for a
 * caller that reckons those itself. Null when the arena fails. */
const light_set *light_set_aside(const polarcons_code *code, uint32_t max_weight, arena *memory);

static inline bool has_light_words(const scenario *scene) {
    return scene->light != NULL && scene->light->count > 0;
}

enum { LIGHT_FRAMES = 1024 };

typedef struct {
    double failing, undetected, wrong_bits; /* unbiased estimates */
    uint64_t hits;                          /* the frames that erred */
} light_estimate;

/* `frames` is a multiple of MAX_LANES. The simulator must want margins; wrong bits need a
 * `counter`. */
light_estimate light_sample(const simulator *s, const simulator *counter, uint64_t stream,
                            uint32_t frames);

#endif
