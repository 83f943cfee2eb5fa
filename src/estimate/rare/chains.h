/* Markov chains on the noise, held to frames that come at least so near to failing. */
#ifndef POLARCONS_ESTIMATE_RARE_CHAINS_H
#define POLARCONS_ESTIMATE_RARE_CHAINS_H

#include "estimate/simulator.h"

#include <string.h>

/* How far a frame is from failing: 0 if it fails, else its margin, and among equal margins that
 * on smoothed LLRs. A level is the set of frames whose distance is at most some bound. */
typedef uint64_t distance;
#define ANY_DISTANCE UINT64_MAX

static inline float distance_margin(distance far) {
    const uint32_t bits = (uint32_t)(far >> 32);
    float margin = 0;
    memcpy(&margin, &bits, sizeof margin);
    return margin;
}

/* DSCF and adaptive SCL fail in two ways, which are sampled apart. Their margin leads to frames
 * that the retries cannot mend. Nothing leads to a false pass, so that route goes to the frames
 * that offer the checks a wrong word, all at this one distance, and searches among those. For the
 * other decoders it finds the undetected errors. */
typedef enum { ROUTE_MARGIN, ROUTE_FALSE_PASS, ROUTES } route;
#define OFFERED 1U
/* A word that is too light to pass lies further off, by the weight that it lacks. */
#define OFFERED_LIGHT (OFFERED + POLARCONS_MAX_LENGTH)

/* Whether it is a failure of the kind that the margin leads to. */
static inline bool fails_by_margin(frame_outcome outcome) {
    return outcome.wrong && !outcome.false_pass && !outcome.light;
}

static inline uint32_t route_wants(route way) {
    return way == ROUTE_FALSE_PASS ? WANT_MARGINS | WANT_FALSE_PASSES : WANT_MARGINS;
}

enum { CHAIN_STEPS = 16 };

/* Blend all the noise with fresh numbers; draw some of them anew; do that without turning a right
 * symbol into a wrong one or back; give the noise just the length of a blend; or draw some labels
 * anew. See noise_move. */
typedef enum {
    MOVE_BLEND,
    MOVE_RENEW,
    MOVE_RENEW_ASIDE,
    MOVE_RESCALE,
    MOVE_RELABEL,
    MOVE_KINDS
} move_kind;

typedef struct {
    distance bound;
    noise_law law;          /* harsher than the channel's own only if `tempered` */
    float step[MOVE_KINDS]; /* the size of each move */
    uint16_t rounds;        /* of CHAIN_STEPS steps; above 1 only if it searches or is tempered */
    bool searches;          /* no slope is left, and chains search for false passes */
    bool smoothed;          /* each state is decoded again on smoothed LLRs */
    bool tempered;          /* its bound is the last one's, and only the law differs */
} level;

static inline bool has_true_noise(const level *now) {
    return now->law.mean == 0 && now->law.deviation == 1;
}

typedef struct {
    uint64_t hits, lost, undetected; /* states in the next level; the last two among failures */
    uint64_t new_words;              /* steps that gave SC another word to try */
    uint64_t tried[MOVE_KINDS], accepted[MOVE_KINDS];
} chain_counts;

/* Each chain has a state, and a seed for the next level: one of its hits, picked by their weights.
 * A hit weighs its likelihood on the next level over that on its own. */
typedef struct {
    frame_block states, seeds;
    distance *state_distance, *seed_distance;
    frame_outcome *state_outcome, *seed_outcome;
    double *weights;   /* of each chain's hits */
    distance *history; /* optional [chain][CHAIN_STEPS]; with it, the seed is the nearest state */
    uint32_t size;
} population;

/* `size` is a multiple of MAX_LANES. Check the arena for failure. */
population population_allocate(const scenario *scene, uint32_t size, arena *memory);

/* What one chain spends on a level. */
static inline uint32_t level_decodes(const level *now) {
    return now->rounds * CHAIN_STEPS * (now->smoothed ? 2U : 1U);
}

/* A coarse link or decoder has few margins, each far rarer than the last. The margin on smoothed
 * LLRs gives the chains a slope between them: towards one more wrong symbol where it does most
 * harm. */
static inline bool needs_smoothing(const scenario *scene) {
    return link_is_coarse(scene->channel) || scenario_is_narrow(scene);
}

/* Whether every blend is one of a pair. The second reuses the fresh numbers of the first:
 * it goes on the same way, or the opposite way if that one was refused. Turning about on refusal
 * keeps the noise normal. */
bool steps_come_in_pairs(const simulator *s, const level *now);

/* Runs the chains from `first` up to `end` within the level `now`, counting the states within
 * `next`. The top level, of any distance, draws each state afresh. */
void chains_advance(const simulator *s, const population *chains, uint32_t first, uint32_t end,
                    uint64_t stream, const level *now, const level *next, chain_counts *counts);

/* Restarts the chains from the seeds, in proportion to their weights, and gives the sum of those.
 */
double chains_resample(const scenario *scene, uint32_t lanes, const population *chains,
                       uint64_t stream);

#endif
