/* Drives the beam search from the largest size down. A bank holds the frames on which the union of
 * the beam's sets fails, so it can judge all their subsets. The bank serves until the BLER has
 * about halved. The channel is then made worse, to return to the target, and a new bank is
 * drawn. */
#include "construct/sequence/nesting.h"

#include "construct/construction.h"
#include "construct/sequence/beam.h"

#include <math.h>
#include <string.h>

/* How far ln BLER may fall on one bank. A bank is drawn half of this distance above the target. */
static const double BANK_FALL = 0.8;
/* The rival's set joins the union only if that multiplies the union's BLER by less than this. */
static const double ROOM_FOR_RIVAL = 3;
/* A bank holds at most BANK_SYMBOLS * REPLICA_CHAINS symbols, which is 256 MB. */
enum { BANK_SYMBOLS = 1 << 18 };

/* Plain data for the checkpoint. */
typedef struct {
    beam paths;
    bool aimed;          /* the leader is near the target at `at` */
    uint32_t last_steps; /* on one bank */
    uint32_t sampled_bits;
    crossing at;
    float qualities[MOST_NESTED_BITS + 1]; /* by size */
} descent_state;

typedef struct {
    construction *job;
    const nested_length *family;
    descent_state *state;
    polarcons_code *leader;
    frame_bank bank;
    uint32_t prior[MOST_NESTED_BITS];
    uint8_t larger[MOST_NESTED_BITS];
} turn;

uint32_t descent_start(const nested_length *family) {
    const uint32_t n = family->shape.length;
    return MIN(n, family->most + (uint32_t)sqrt(n));
}

/* Many steps share a bank where each changes the BLER little, and small changes need more frames.
 * But a long code's curve is steep, so that the same error in its BLER costs fewer dB. */
static uint32_t replicas_for(const construction *job, uint32_t n, double steps) {
    return budget_count(job, 7 * sqrt(steps * 512 / (n + 256)));
}

double descent_step_cost(const construction *job, uint32_t n) {
    const double rungs = 1 - log(job->run.options.target_bler) / 1.6;
    return REPLICA_CHAINS * (replicas_for(job, n, 4) + 2) * (CHAIN_STEPS * rungs / 4 + 12);
}

static polarcons_status find_prior(turn *t) {
    polarcons_code *frame = NULL;
    TRY(code_create_full(&t->family->shape, &frame));
    const polarcons_status status = construction_prior_order(t->job, frame, t->prior);
    polarcons_code_destroy(frame);
    return status;
}

/* Makes the scenario's mask the union of the paths' sets. */
static void unite(turn *t) {
    const beam *paths = &t->state->paths;
    memset(t->larger, 0, sizeof t->larger);
    for (const beam_path *path = paths->paths; path < paths->paths + paths->count; path++) {
        for (uint32_t bit = 0; bit < t->family->shape.length; bit++) {
            t->larger[bit] |= nest_has(&path->sets, path->sets.size, bit);
        }
    }
}

/* Adds the rival's set to the union. Returns false if the union already contained it. */
static bool add_rival(turn *t) {
    bool adds = false;
    for (uint32_t bit = 0; bit < t->family->shape.length; bit++) {
        const bool held = nest_has(&t->family->rival, t->state->paths.paths[0].sets.size, bit);
        adds |= held && !t->larger[bit];
        t->larger[bit] |= held;
    }
    return adds;
}

/* Draws a bank for the union. The bank is made larger when only a small fraction of its frames are
 * failures of the leading path. */
static polarcons_status draw_bank(turn *t, beam_ground *ground) {
    call_state *run = &t->job->run;
    rare_run samples = {0};
    unite(t);
    TRY(rare_prepare(run, ground->scene, UINT64_MAX, 1, &samples));
    ground->has_rival = true;
    if (add_rival(t)) {
        rare_run wider = {0};
        TRY(rare_prepare(run, ground->scene, UINT64_MAX, 1, &wider));
        ground->has_rival = rare_guess(&wider) < ROOM_FOR_RIVAL * rare_guess(&samples);
        if (ground->has_rival) {
            samples = wider;
        } else {
            unite(t);
        }
    }
    const double dilution = rare_guess(&samples) / (exp(BANK_FALL / 2) * run->options.target_bler);
    const uint32_t replicas = replicas_for(
        t->job, t->leader->coding.n, MAX(t->state->last_steps, 1) * fmax(1, fmin(dilution, 4)));
    return bank_draw(run, ground->scene, MIN(replicas, BANK_SYMBOLS / t->leader->coding.n), 1,
                     &samples, &t->bank);
}

/* Where the leader would meet the target. */
static double leader_quality(const turn *t) {
    const double excess = t->state->paths.paths[0].log_bler - log(t->job->run.options.target_bler);
    return t->job->at.quality + fmax(-3, fmin(excess, 3)) / t->job->at.slope;
}

static polarcons_status spend_bank(turn *t, const beam_ground *ground) {
    descent_state *state = t->state;
    const beam_path *leader = &state->paths.paths[0];
    const double log_target = log(t->job->run.options.target_bler);
    TRY(beam_weigh(ground, &state->paths));
    const double first = leader->log_bler;
    state->last_steps = 0;
    while (t->bank.count > 0 && leader->sets.size > t->family->least &&
           leader->log_bler > first - BANK_FALL) {
        TRY(beam_step(ground, &state->paths));
        state->qualities[leader->sets.size] = (float)leader_quality(t);
        state->last_steps++;
    }
    /* The slope drifts with the rate, and holds only nearby. */
    state->aimed = fabs(first - log_target - BANK_FALL / 2) < 0.7 && leader->log_bler > first - 2;
    state->at.quality = leader_quality(t);
    return POLARCONS_OK;
}

static void step_by_formula(turn *t) {
    beam *paths = &t->state->paths;
    nest *sets = &paths->paths[0].sets;
    paths->count = 1;
    nest_shrink_by_formula(t->family, t->prior, sets->size - 1, sets);
    t->state->qualities[sets->size] = (float)t->state->at.quality;
    t->state->aimed = false;
}

static polarcons_status play_turn(turn *t) {
    construction *job = t->job;
    descent_state *state = t->state;
    const nest *sets = &state->paths.paths[0].sets;
    const uint32_t size = sets->size;
    TRY(nest_code(t->family, sets, size, &t->leader));
    job->at = state->at;
    const polarcons_status aim = state->aimed ? POLARCONS_OK : construction_aim(job, t->leader);
    TRY(aim == POLARCONS_UNREACHABLE ? POLARCONS_OK : aim);
    state->at = job->at = aim == POLARCONS_OK ? job->at : state->at;
    state->qualities[size] = (float)job->at.quality;
    TRY(construction_move(job, job->at.quality - BANK_FALL / 2 / job->at.slope));
    TRY(find_prior(t));
    const scenario scene = {t->leader, t->larger, &job->decoder, job->channel, NULL, FOR_SEARCH};
    beam_ground ground = {&job->run, t->family, t->prior, &scene, &t->bank, false};
    TRY(aim == POLARCONS_OK ? draw_bank(t, &ground) : POLARCONS_OK);
    TRY(t->bank.count > 0 ? spend_bank(t, &ground) : POLARCONS_OK);
    state->sampled_bits += size - sets->size;
    if (sets->size == size) {
        step_by_formula(t);
    }
    return POLARCONS_OK;
}

/* Chooses the largest set by formula, at a guess of the point where that set meets the target. */
static polarcons_status begin(turn *t) {
    const threshold_goal goal = construction_goal(t->job, COARSE_PRECISION);
    polarcons_shape largest = t->family->shape;
    const uint32_t size = descent_start(t->family);
    largest.message_bits = size - largest.crc_bits;
    TRY(threshold_guess(&largest, &goal, &t->state->at));
    TRY(construction_move(t->job, t->state->at.quality));
    TRY(find_prior(t));
    nest *sets = &t->state->paths.paths[0].sets;
    t->state->paths.count = 1;
    sets->size = largest.length;
    nest_shrink_by_formula(t->family, t->prior, size, sets);
    t->state->qualities[size] = (float)t->state->at.quality;
    return POLARCONS_OK;
}

static polarcons_status finish(turn *t, nested_length *family) {
    const descent_state *state = t->state;
    const beam_path *best = &state->paths.paths[0];
    for (uint32_t p = 1; p < state->paths.count; p++) {
        best = state->paths.paths[p].cost < best->cost ? &state->paths.paths[p] : best;
    }
    TRY(construction_move(t->job, state->at.quality));
    TRY(find_prior(t));
    family->sets = best->sets;
    nest_shrink_by_formula(family, t->prior, 0, &family->sets);
    family->formula_bits = family->shape.length - state->sampled_bits;
    family->weakest_size = best->worst_size;
    memcpy(family->qualities, state->qualities, sizeof family->qualities);
    return POLARCONS_OK;
}

static polarcons_status descend(turn *t, nested_length *family) {
    call_state *run = &t->job->run;
    loop_entry record;
    TRY(begin(t));
    TRY(call_resume(run, t->state, sizeof *t->state, &record));
    while (t->state->paths.paths[0].sets.size > family->least) {
        const polarcons_status status = play_turn(t);
        polarcons_code_destroy(t->leader);
        t->leader = NULL;
        bank_free(&t->bank);
        TRY(status);
        TRY(call_store(run, &record));
    }
    return finish(t, family);
}

polarcons_status descent_run(construction *job, nested_length *family) {
    arena memory = {0};
    turn *t = arena_alloc(&memory, 1, sizeof *t);
    descent_state *state = arena_alloc(&memory, 1, sizeof *state);
    if (memory.failed) {
        return arena_finish(&memory, POLARCONS_NO_MEMORY);
    }
    t->job = job;
    t->family = family;
    t->state = state;
    return arena_finish(&memory, descend(t, family));
}
