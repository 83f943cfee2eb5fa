#include "estimate/simulator.h"

#include "decoder/scl/surrogate.h"
#include "estimate/light/light.h"
#include "estimate/subset/widths.h"

#include <string.h>

/* Normal numbers come in pairs. */
static uint32_t noise_rows(const scenario *scene) {
    return (scene->code->shape.length + 1) & ~1U;
}

frame_block frames_allocate(const scenario *scene, size_t frames, arena *memory) {
    frame_block block;
    block.noise = arena_alloc(memory, frames, sizeof(float) * noise_rows(scene));
    block.keys = arena_alloc(memory, frames, sizeof(uint32_t));
    return block;
}

frame_block frames_at(const scenario *scene, frame_block frames, size_t first) {
    return (frame_block){frames.noise + first * noise_rows(scene), frames.keys + first};
}

void frames_copy(const scenario *scene, uint32_t lanes, frame_block from, size_t from_index,
                 frame_block to, size_t to_index) {
    const uint32_t from_lane = (uint32_t)(from_index % lanes);
    const uint32_t to_lane = (uint32_t)(to_index % lanes);
    copy_lane(lanes, scene->code->shape.length,
              frames_at(scene, from, from_index - from_lane).noise, from_lane,
              frames_at(scene, to, to_index - to_lane).noise, to_lane);
    to.keys[to_index] = from.keys[from_index];
}

void simulator_set_mask(simulator *s, const uint8_t *mask) {
    model_vary(&s->model, s->scenario->code, mask);
    receiver_update(s->receiver);
}

simulator *simulators_create(const call_state *run, const scenario *scene, uint32_t wants,
                             uint32_t count, arena *memory) {
    const uint32_t lanes = run->kernel->lanes;
    const bool rough = wants == WANT_STEERING || (run->choosing && wants == WANT_OUTCOMES);
    wants = wants == WANT_STEERING ? WANT_MARGINS : wants;
    const polarcons_decoder decoder = rough ? rough_decoder(scene) : *scene->decoder;
    simulator *simulators = arena_alloc(memory, count, sizeof *simulators);
    for (uint32_t i = 0; !memory->failed && i < count; i++) {
        simulator *s = &simulators[i];
        s->scenario = scene;
        s->choosing = run->choosing;
        s->normal_pool = run->choosing ? run->normal_pool : NULL;
        s->blurs = needs_blurring(scene->decoder, scene->channel);
        if (wants & WANT_TRACE) {
            s->soft_sums = arena_alloc(memory, scene->code->n, sizeof(float) * MAX_LANES);
        }
        if (wants & WANT_FALSE_PASSES) {
            s->symmetry = symmetry_create(scene->code, memory);
            s->spare = frames_allocate(scene, lanes, memory);
        }
        if (wants & WANT_BITS) {
            s->decided =
                arena_alloc(memory, packed_words(scene->code->n), lanes * sizeof *s->decided);
            s->u = arena_alloc(memory, scene->code->n, 2);
            s->message = s->u != NULL ? s->u + scene->code->n : NULL;
        }
        s->model = model_create(scene->code, memory);
        s->receiver = receiver_create(run->kernel, &s->model, &decoder, wants, memory);
        if (s->receiver == NULL) {
            break;
        }
        if (decoder.arithmetic != scene->decoder->arithmetic) {
            s->receiver->job.rough = true;
            receiver_expect_rounded(s->receiver);
        }
        s->receiver->job.scale = scene->light != NULL ? &scene->light->scale : NULL;
        if (scene->mask != scene->code->mask) {
            simulator_set_mask(s, scene->mask);
        }
        if (scene->code->shape.rate_match != POLARCONS_MATCH_NONE) {
            s->block = frames_allocate(scene, lanes, memory);
            s->scratch = (wants & WANT_MARGINS) ? frames_allocate(scene, lanes, memory).noise
                                                : s->block.noise;
        } else if (wants & WANT_MARGINS) {
            s->block = frames_allocate(scene, lanes, memory);
        } else {
            s->block =
                (frame_block){s->receiver->llr, arena_alloc(memory, lanes, sizeof(uint32_t))};
        }
    }
    return memory->failed ? NULL : simulators;
}

/* A long block outgrows the first cache, so it pays to go from noise to integers in one pass. */
static void send_block(const simulator *s, const float *noise) {
    const receiver *r = s->receiver;
    const llr_map *map = &s->scenario->channel->map;
    const polarcons_code *code = s->scenario->code;
    if (r->job.rough && map->kind == MAP_LINEAR && code->shape.rate_match == POLARCONS_MATCH_NONE) {
        r->kernel->round_roughly(&r->job, map->slope, map->offset, noise);
        return;
    }
    r->kernel->transmit(map, code, false, noise, s->scratch, r->llr);
    if (r->job.rough) {
        r->kernel->round_roughly(&r->job, 1, 0, r->llr);
    }
}

void simulator_decode(const simulator *s, frame_block block, uint32_t frames,
                      frame_outcome *outcomes) {
    receiver *r = s->receiver;
    send_block(s, block.noise);
    if (!receiver_decode_if_right(r, frames, outcomes)) {
        receiver_take_keys(r, block.keys);
        receiver_decode(r, frames, outcomes, s->decided);
    }
}

void simulator_count_bits(const simulator *s, frame_block block, uint32_t *wrong_bits) {
    frame_outcome outcomes[MAX_LANES];
    simulator_decode(s, block, s->receiver->kernel->lanes, outcomes);
    receiver_flush(s->receiver);
    simulator_read_bits(s, outcomes, wrong_bits);
}

/* The decision is the error, and the message map is linear. */
void simulator_read_bits(const simulator *s, const frame_outcome *outcomes, uint32_t *wrong_bits) {
    const polarcons_code *code = s->scenario->code;
    for (uint32_t lane = 0; lane < s->receiver->kernel->lanes; lane++) {
        wrong_bits[lane] = 0;
        if (!outcomes[lane].wrong) {
            continue;
        }
        for (uint32_t i = 0; i < code->n; i++) {
            s->u[i] = packed_has(s->decided + (size_t)lane * packed_words(code->n), i);
        }
        code_read_message(code, s->u, s->message);
        for (uint32_t i = 0; i < code->shape.message_bits; i++) {
            wrong_bits[lane] += s->message[i];
        }
    }
}

void simulator_decode_blurred(const simulator *s, frame_outcome *outcomes) {
    receiver *r = s->receiver;
    r->kernel->transmit(&s->scenario->channel->map, s->scenario->code, true, s->block.noise,
                        s->scratch, r->llr);
    r->job.blurred = true;
    receiver_decode(r, r->kernel->lanes, outcomes, NULL);
    receiver_flush(r);
    r->job.blurred = false;
}

void simulator_soften(const simulator *s, uint64_t first, const float *weights, float *totals) {
    const receiver *r = s->receiver;
    trace_kind kind = decoder_has_list(&r->decoder) ? TRACE_LIST : TRACE_SC;
    kind = r->job.genie ? TRACE_GENIE : kind;
    r->kernel->soften(&r->plan, kind, r->trace, weights, s->soft_sums + first % MAX_LANES, totals);
}

void simulator_collect(const simulator *s, double *sums) {
    const uint32_t n = s->receiver->plan.n;
    for (uint32_t i = 0; i < n; i++) {
        sums[i] = 0;
        for (uint32_t lane = 0; lane < MAX_LANES; lane++) {
            sums[i] += s->soft_sums[(size_t)i * MAX_LANES + lane];
        }
    }
    memset(s->soft_sums, 0, sizeof(float) * n * MAX_LANES);
}
