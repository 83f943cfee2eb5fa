#include "estimate/chains.h"

#include "support/hash.h"

#include <string.h>

population population_allocate(const trial *t, uint32_t size, arena *memory) {
    population chains = {.size = size};
    chains.states = frames_allocate(t, size, memory);
    chains.seeds = frames_allocate(t, size, memory);
    chains.state_distance = arena_alloc(memory, size, sizeof(distance));
    chains.seed_distance = arena_alloc(memory, size, sizeof(distance));
    chains.state_outcome = arena_alloc(memory, size, sizeof(frame_outcome));
    chains.seed_outcome = arena_alloc(memory, size, sizeof(frame_outcome));
    chains.hits = arena_alloc(memory, size, sizeof(uint32_t));
    return chains;
}

static bool is_coarse(const polarcons_channel *channel) {
    return channel->map.kind == MAP_STAIRS && channel->map.steps <= 16;
}

uint32_t chain_decodes(const polarcons_channel *channel) {
    return is_coarse(channel) ? 2 * CHAIN_STEPS : CHAIN_STEPS;
}

static uint32_t float_bits(float x) {
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits & INT32_MAX;
}

/* A coarse channel has few margins, each far rarer than the last. The margin on blurred LLRs gives
 * the chains a slope between them: towards one more wrong symbol where it does most harm. */
static void measure(const station *s, distance *distances, frame_outcome *outcomes) {
    const uint32_t lanes = s->receiver->kernel->lanes;
    frame_outcome blurred[MAX_LANES] = {0};
    station_decode(s, s->block, lanes, outcomes);
    receiver_flush(s->receiver);
    if (is_coarse(s->trial->channel)) {
        station_decode_blurred(s, blurred);
        receiver_flush(s->receiver);
    }
    for (uint32_t lane = 0; lane < lanes; lane++) {
        const uint32_t fine = blurred[lane].wrong ? 0 : float_bits(blurred[lane].margin);
        const distance safe = ((distance)float_bits(outcomes[lane].margin) << 32 | fine) + 1;
        distances[lane] = outcomes[lane].wrong ? 0 : safe;
    }
}

static void copy_chosen(const station *s, const uint32_t *chosen, frame_block from,
                        frame_block to) {
    const kernel *k = s->receiver->kernel;
    uint32_t any = 0;
    for (uint32_t lane = 0; lane < k->lanes; lane++) {
        to.keys[lane] = chosen[lane] ? from.keys[lane] : to.keys[lane];
        any |= chosen[lane];
    }
    if (any) {
        k->copy_lanes(chosen, s->trial->code->shape.length, from.noise, to.noise);
    }
}

/* Both moves keep the noise normal, so a chain need only refuse those that leave its level. */
static void take_step(const station *s, const population *chains, uint32_t first, uint64_t stream,
                      const level *now, uint32_t kind, chain_counts *counts) {
    const kernel *k = s->receiver->kernel;
    const uint32_t length = s->trial->code->shape.length;
    const frame_block states = frames_at(s->trial, chains->states, first);
    if (now->bound == ANY_DISTANCE) {
        k->draw(stream, first, length, s->block);
    } else {
        const noise_move move = {kind == 0 ? now->step[0] : 0, kind == 1 ? now->step[1] : 0};
        k->move(stream, first, length, move, states, s->block);
    }
    distance distances[MAX_LANES];
    frame_outcome outcomes[MAX_LANES];
    _Alignas(64) uint32_t accepted[MAX_LANES] = {0};
    measure(s, distances, outcomes);
    for (uint32_t lane = 0; lane < k->lanes; lane++) {
        accepted[lane] = distances[lane] <= now->bound;
        if (accepted[lane]) {
            chains->state_distance[first + lane] = distances[lane];
            chains->state_outcome[first + lane] = outcomes[lane];
        }
        counts->accepted[kind] += accepted[lane];
    }
    counts->tried[kind] += k->lanes;
    copy_chosen(s, accepted, s->block, states);
}

/* Whether the chain's present state becomes its seed. The h-th hit does with chance 1 / h. */
static bool note_state(const population *chains, uint32_t chain, uint32_t step, uint64_t stream,
                       distance next, chain_counts *counts) {
    const distance here = chains->state_distance[chain];
    if (chains->history != NULL) {
        chains->history[chain * CHAIN_STEPS + step] = here;
        return step == 0 || here < chains->seed_distance[chain];
    }
    if (here > next) {
        return false;
    }
    counts->hits++;
    counts->lost += here == 0 && chains->state_outcome[chain].lost;
    counts->undetected += here == 0 && chains->state_outcome[chain].passes;
    return hash_uniform(stream, chain) * ++chains->hits[chain] < 1;
}

void chains_advance(const station *s, const population *chains, uint32_t first, uint64_t stream,
                    const level *now, distance next, chain_counts *counts) {
    const uint32_t lanes = s->receiver->kernel->lanes;
    /* Renewing single symbols helps only where a few of them decide the frame. */
    const uint32_t kinds = s->trial->channel->map.kind == MAP_LINEAR ? 1 : MOVE_KINDS;
    memset(chains->hits + first, 0, sizeof *chains->hits * lanes);
    for (uint32_t step = 0; step < CHAIN_STEPS; step++) {
        const uint64_t step_stream = hash_mix(stream, step);
        take_step(s, chains, first, step_stream, now, step % kinds, counts);
        _Alignas(64) uint32_t chosen[MAX_LANES] = {0};
        for (uint32_t lane = 0; lane < lanes; lane++) {
            const uint32_t chain = first + lane;
            chosen[lane] = note_state(chains, chain, step, step_stream, next, counts);
            if (chosen[lane]) {
                chains->seed_distance[chain] = chains->state_distance[chain];
                chains->seed_outcome[chain] = chains->state_outcome[chain];
            }
        }
        copy_chosen(s, chosen, frames_at(s->trial, chains->states, first),
                    frames_at(s->trial, chains->seeds, first));
    }
}

/* Systematic resampling: evenly spaced picks along the hits, from one random offset. */
void chains_resample(const trial *t, uint32_t lanes, const population *chains, uint64_t stream) {
    uint64_t total = 0;
    for (uint32_t chain = 0; chain < chains->size; chain++) {
        total += chains->hits[chain];
    }
    uint64_t position = hash_mix(stream, UINT64_MAX) % MAX(total, 1);
    uint32_t parent = 0;
    uint64_t covered = chains->hits[0];
    for (uint32_t chain = 0; chain < chains->size; chain++, position += total) {
        while (covered * chains->size <= position) {
            covered += chains->hits[++parent];
        }
        frames_copy(t, lanes, chains->seeds, parent, chains->states, chain);
        chains->state_distance[chain] = chains->seed_distance[parent];
        chains->state_outcome[chain] = chains->seed_outcome[parent];
    }
}
