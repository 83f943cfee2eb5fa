#include "estimate/rare/bank.h"

#include <math.h>
#include <string.h>

enum { CHUNK = 256 };

typedef struct {
    const scenario *scenario;
    frame_bank *bank;
    uint32_t lanes, places; /* each replica has room for places * REPLICA_CHAINS frames */
} deposit_context;

/* Stores a block of frames in the bank. Every block has a fixed place, so the threads need no lock
 * and their timing does not change the result. */
static void deposit(void *context, uint32_t worker, uint32_t replica, uint32_t depth,
                    uint32_t first, frame_block block, const double *weights) {
    (void)worker;
    const deposit_context *c = context;
    const size_t place = ((size_t)replica * c->places + depth) * REPLICA_CHAINS + first;
    const frame_block to = frames_at(c->scenario, c->bank->frames, place);
    memcpy(to.noise, block.noise, sizeof(float) * c->lanes * scenario_rows(c->scenario));
    for (uint32_t lane = 0; lane < c->lanes; lane++) {
        to.keys[lane] = block.keys[lane];
        c->bank->weights[place + lane] = weights[lane] / c->bank->replica_count;
        c->bank->replicas[place + lane] = replica;
    }
}

static polarcons_status make_room(const scenario *scene, uint32_t count, frame_bank *bank) {
    bank->frames =
        frames_allocate(scene, (count + MAX_LANES - 1) / MAX_LANES * MAX_LANES, &bank->memory);
    bank->weights = arena_alloc(&bank->memory, count, sizeof *bank->weights);
    bank->replicas = arena_alloc(&bank->memory, count, sizeof *bank->replicas);
    return bank->memory.failed ? POLARCONS_NO_MEMORY : POLARCONS_OK;
}

static void move_frame(const call_state *run, const scenario *scene, const frame_bank *from,
                       uint32_t from_index, frame_bank *to, uint32_t to_index) {
    frames_copy(scene, run->unit.lanes, from->frames, from_index, to->frames, to_index);
    to->weights[to_index] = from->weights[from_index];
    to->replicas[to_index] = from->replicas[from_index];
}

static void drop_weightless(const call_state *run, const scenario *scene, frame_bank *bank) {
    for (uint32_t i = 0; i < bank->count;) {
        if (bank->weights[i] > 0) {
            i++;
        } else if (bank->weights[--bank->count] > 0) {
            move_frame(run, scene, bank, bank->count, bank, i);
        }
    }
}

polarcons_status bank_draw(call_state *run, const scenario *scene, uint32_t replicas,
                           uint32_t depths, rare_run *state, frame_bank *bank) {
    *bank = (frame_bank){.replica_count = replicas};
    TRY(rare_prepare(run, scene, UINT64_MAX, 1, state));
    if (!rare_reaches_failure(state)) {
        return POLARCONS_OK;
    }
    const uint32_t places = depths + scene->decoder->type->retries; /* one more for false passes */
    TRY(make_room(scene, replicas * places * REPLICA_CHAINS, bank));
    bank->count = replicas * places * REPLICA_CHAINS;
    deposit_context context = {scene, bank, run->unit.lanes, places};
    const rare_observer observer = {deposit, &context, depths};
    TRY(rare_extend(run, scene, replicas, &observer, state));
    drop_weightless(run, scene, bank);
    return POLARCONS_OK;
}

void bank_free(frame_bank *bank) {
    arena_free(&bank->memory);
    bank->count = 0;
}

void bank_keep(const call_state *run, const scenario *scene, const uint8_t *keep,
               frame_bank *bank) {
    for (uint32_t i = 0; i < bank->count; i++) {
        bank->weights[i] = keep[i] ? bank->weights[i] : 0;
    }
    drop_weightless(run, scene, bank);
}

polarcons_status bank_select(const call_state *run, const scenario *scene, const frame_bank *bank,
                             const uint8_t *chosen, frame_bank *copy) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < bank->count; i++) {
        count += chosen[i] != 0;
    }
    *copy = (frame_bank){.replica_count = bank->replica_count};
    TRY(make_room(scene, count, copy));
    for (uint32_t i = 0; i < bank->count; i++) {
        if (chosen[i]) {
            move_frame(run, scene, bank, i, copy, copy->count++);
        }
    }
    return POLARCONS_OK;
}

polarcons_status bank_thin(const call_state *run, const scenario *scene, const frame_bank *bank,
                           uint32_t stride, frame_bank *copy) {
    *copy = (frame_bank){.replica_count = bank->replica_count};
    TRY(make_room(scene, bank->count / stride + 1, copy));
    for (uint32_t i = 0; i < bank->count; i += stride, copy->count++) {
        move_frame(run, scene, bank, i, copy, copy->count);
        copy->weights[copy->count] *= stride;
    }
    return POLARCONS_OK;
}

polarcons_status bank_add_others(const call_state *run, const scenario *scene,
                                 const frame_bank *more, const uint8_t *chosen, frame_bank *bank) {
    const frame_bank old = *bank; /* its arrays stay in the arena */
    TRY(make_room(scene, old.count + more->count, bank));
    for (uint32_t i = 0; i < old.count; i++) {
        move_frame(run, scene, &old, i, bank, i);
    }
    for (uint32_t i = 0; i < more->count; i++) {
        if (!chosen[i]) {
            move_frame(run, scene, more, i, bank, bank->count++);
        }
    }
    return POLARCONS_OK;
}

double bank_weight(const frame_bank *bank, const uint8_t *chosen) {
    double sum = 0;
    for (uint32_t i = 0; i < bank->count; i++) {
        sum += chosen == NULL || chosen[i] ? bank->weights[i] : 0;
    }
    return sum;
}

/* Decoding a bank with several masks. One item of work is one mask on one slice of the bank. */
typedef struct {
    const frame_bank *bank;
    simulator *simulators;
    const uint8_t *masks;
    uint32_t slices, slice_size;
    uint8_t *wrong;
    double *sums; /* [item][n], in units of `scale` so that floats hold them */
    double scale;
} replay;

static void soften_block(const replay *job, const simulator *s, uint32_t first, uint32_t used) {
    _Alignas(64) float weights[MAX_LANES] = {0};
    _Alignas(64) float totals[MAX_LANES];
    for (uint32_t lane = 0; lane < used; lane++) {
        weights[lane] = (float)(job->bank->weights[first + lane] / job->scale);
    }
    simulator_soften(s, first, weights, totals);
}

static void replay_item(void *context, uint32_t worker, uint32_t item) {
    const replay *job = context;
    simulator *s = &job->simulators[worker];
    const scenario *scene = s->scenario;
    const uint32_t lanes = s->unit.lanes;
    const size_t mask = item / job->slices;
    const uint32_t begin = item % job->slices * job->slice_size;
    const uint32_t end = MIN(begin + job->slice_size, job->bank->count);
    simulator_set_mask(s, job->masks + mask * scene->code->coding.n);
    for (uint32_t start = begin; start < end; start += CHUNK) {
        const uint32_t frames = MIN(CHUNK, end - start);
        frame_outcome outcomes[CHUNK];
        for (uint32_t i = 0; i < frames; i += lanes) {
            const uint32_t used = MIN(lanes, frames - i);
            simulator_decode(s, frames_at(scene, job->bank->frames, start + i), used, outcomes + i);
            if (job->sums != NULL) {
                soften_block(job, s, start + i, used);
            }
        }
        receiver_flush(s->receiver);
        for (uint32_t i = 0; job->wrong != NULL && i < frames; i++) {
            job->wrong[mask * job->bank->count + start + i] =
                outcomes[i].wrong && !outcomes[i].light;
        }
    }
    if (job->sums != NULL) {
        simulator_collect(s, job->sums + (size_t)item * scene->code->coding.n);
    }
}

static replay replay_for(const frame_bank *bank, const uint8_t *masks, uint32_t count) {
    const uint32_t slices = count < 32 ? 32 / MAX(count, 1) : 1;
    const uint32_t slice_size = (bank->count / slices / MAX_LANES + 1) * MAX_LANES;
    return (replay){.bank = bank, .masks = masks, .slices = slices, .slice_size = slice_size};
}

static polarcons_status run_replay(call_state *run, const scenario *scene, replay *job,
                                   uint32_t count, arena *memory) {
    const uint32_t items = count * job->slices;
    const uint32_t outcomes = scene->use == FOR_SEARCH ? WANT_SURROGATE : WANT_OUTCOMES;
    job->simulators = simulators_create(run, scene, job->sums != NULL ? WANT_TRACE : outcomes,
                                        MIN(run->options.threads, items), memory);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(call_parallel(run, items, job->slice_size, replay_item, job));
    run->used.decodes += (uint64_t)count * job->bank->count;
    return POLARCONS_OK;
}

polarcons_status bank_decode(call_state *run, const scenario *scene, const frame_bank *bank,
                             const uint8_t *masks, uint32_t count, uint8_t *wrong) {
    arena memory = {0};
    replay job = replay_for(bank, masks, count);
    job.wrong = wrong;
    return arena_finish(&memory, run_replay(run, scene, &job, count, &memory));
}

polarcons_status bank_soften(call_state *run, const scenario *scene, const frame_bank *bank,
                             const uint8_t *masks, uint32_t count, double *profiles) {
    const size_t n = scene->code->coding.n;
    arena memory = {0};
    replay job = replay_for(bank, masks, count);
    job.sums = arena_alloc(&memory, (size_t)count * job.slices, sizeof *job.sums * n);
    for (uint32_t i = 0; i < bank->count; i++) {
        job.scale = fmax(job.scale, bank->weights[i]);
    }
    const polarcons_status status = run_replay(run, scene, &job, count, &memory);
    memset(profiles, 0, sizeof *profiles * count * n);
    for (size_t item = 0; status == POLARCONS_OK && item < (size_t)count * job.slices; item++) {
        for (size_t i = 0; i < n; i++) {
            profiles[item / job.slices * n + i] += job.sums[item * n + i] * job.scale;
        }
    }
    return arena_finish(&memory, status);
}
