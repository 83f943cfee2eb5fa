/* The public calls that find failing or successful frames. They turn the sampler's failing noise,
 * or fresh noise, into messages and LLRs. A frame is kept only if an ordinary decode confirms its
 * outcome. */
#include "estimate/rare/bank.h"

#include "job/job.h"
#include "receive/receive.h"
#include "support/hash.h"

#include <math.h>
#include <string.h>

/* The frames of one replica are correlated, so each replica gives only a few. Tempered chains run
 * far longer, so their replicas give more. A large request takes more from each replica, so that
 * about REPLICAS_FOR_ALL replicas fill it. */
enum { REPLICAS = 8, FEWEST_A_REPLICA = 2, FEWEST_IF_TEMPERED = 16, REPLICAS_FOR_ALL = 48 };
/* The search for failures gives up after MOST_EMPTY_ROUNDS banks in a row add no frame. The search
 * for successes gives up after MOST_FAILURES_IN_A_ROW frames fail. */
enum { MOST_EMPTY_ROUNDS = 8, MOST_FAILURES_IN_A_ROW = 2000 };

typedef struct {
    call_state *run;
    scenario scene;
    simulator *simulator;
    size_t capacity, count;
    uint8_t *messages;
    float *llrs;
    uint8_t *u, *scratch, *sent;
} collection;

/* Writes the message of the first lane's frame to this part's place in the block's message. */
static void take_message(const collection *c, uint32_t part, uint8_t *message) {
    const simulator *s = c->simulator;
    const polarcons_code *code = c->scene.code;
    const size_t lanes = c->run->unit.lanes;
    if (c->scene.decoder->type->outside != NULL) {
        c->scene.decoder->type->outside->message_of_key(s->block.keys[0], code->shape.message_bits,
                                                        message);
        return;
    }
    receiver_take_keys(s->receiver, &(llr_block){.keys = s->block.keys});
    for (uint32_t i = 0; i < code->coding.n; i++) {
        c->u[i] = (s->receiver->ties[i / 32 * lanes] & packed_bit(i)) != 0;
    }
    for (uint32_t r = 0; r < s->model.parity.count; r++) {
        c->u[s->model.parity.bits[r]] = row_value(&s->model.parity, r, c->u);
    }
    code_read_message(code, c->u, c->scratch);
    const block_part own = scenario_part(&c->scene, part);
    memcpy(message + own.message_start, c->scratch + code->framing.message_bits - own.message_bits,
           own.message_bits);
}

/* Sends the simulator's block, and takes one part from its first lane: the part's message, and its
 * LLRs as if the all-zero word had been sent. */
static void take_part(const collection *c, uint32_t part, uint8_t *message, float *llrs) {
    simulator *s = c->simulator;
    const size_t length = scenario_part_length(&c->scene);
    simulator_set_part(s, part);
    frame_outcome outcome;
    simulator_decode(s, s->block, 1, &outcome);
    receiver_flush(s->receiver);
    take_message(c, part, message);
    for (size_t j = 0; j < length; j++) {
        llrs[part * length + j] = s->received[(s->skipped + j) * s->unit.lanes];
    }
}

/* Builds a frame in which one part has the bank's failing noise and any other parts have fresh
 * noise. The frame is kept if it fails. Without a bank, all noise is fresh, and the frame is kept
 * if it decodes correctly. */
static polarcons_status add_frame(collection *c, const frame_bank *bank, uint32_t index) {
    const polarcons_code *code = c->scene.code;
    const simulator *s = c->simulator;
    uint8_t *message = c->messages + c->count * code->shape.message_bits;
    float *llrs = c->llrs + c->count * code->shape.length;
    const uint64_t stream = call_stream(c->run);
    const uint32_t failing = (uint32_t)(stream % scenario_parts(&c->scene));
    memset(llrs, 0, sizeof *llrs * code->shape.length);
    for (uint32_t part = 0; part < scenario_parts(&c->scene); part++) {
        simulator_draw(s, stream, 0);
        if (bank != NULL && part == failing) {
            frames_copy(&c->scene, c->run->unit.lanes, bank->frames, index, s->block, 0);
        }
        take_part(c, part, message, llrs);
    }
    TRY(polarcons_code_encode(code, message, c->sent));
    for (uint32_t j = 0; j < code->shape.length; j++) {
        llrs[j] = c->sent[j] ? 0 - llrs[j] : llrs[j];
    }
    call_state alone = {.options.threads = 1, .unit = c->run->unit};
    TRY(frames_decode(&alone, code, c->scene.decoder, 1, llrs, c->scratch, NULL));
    c->count += (memcmp(c->scratch, message, code->shape.message_bits) != 0) == (bank != NULL);
    return POLARCONS_OK;
}

/* Picks frames of one replica in proportion to their weights, by systematic sampling. */
static polarcons_status add_from_replica(collection *c, const frame_bank *bank, uint32_t replica) {
    const size_t fewest =
        rare_needs_no_margin(c->run, &c->scene) ? FEWEST_IF_TEMPERED : FEWEST_A_REPLICA;
    const size_t picks = MAX(fewest, MIN(c->capacity / REPLICAS_FOR_ALL, REPLICA_CHAINS));
    double total = 0;
    for (uint32_t i = 0; i < bank->count; i++) {
        total += bank->replicas[i] == replica ? bank->weights[i] : 0;
    }
    double place = hash_uniform(call_stream(c->run), 0);
    for (uint32_t i = 0; i < bank->count && c->count < c->capacity; i++) {
        place += bank->replicas[i] == replica ? bank->weights[i] / total * (double)picks : 0;
        TRY(place >= 1 ? add_frame(c, bank, i) : POLARCONS_OK);
        place -= floor(place);
    }
    return POLARCONS_OK;
}

static polarcons_status collect_successes(collection *c) {
    for (uint32_t misses = 0; c->count < c->capacity && misses < MOST_FAILURES_IN_A_ROW;) {
        const size_t before = c->count;
        TRY(add_frame(c, NULL, 0));
        misses = c->count > before ? 0 : misses + 1;
    }
    return c->run->fault;
}

static polarcons_status collect_failures(collection *c) {
    rare_run samples = {0};
    for (uint32_t empty = 0; c->count < c->capacity && empty < MOST_EMPTY_ROUNDS;) {
        const size_t before = c->count;
        frame_bank bank;
        polarcons_status status = bank_draw(c->run, &c->scene, REPLICAS, 1, &samples, &bank);
        for (uint32_t replica = 0; status == POLARCONS_OK && replica < REPLICAS; replica++) {
            status = add_from_replica(c, &bank, replica);
        }
        bank_free(&bank);
        TRY(status);
        empty = c->count > before ? 0 : empty + 1;
        call_expect(c->run, (double)c->run->used.decodes * (double)(c->capacity - c->count) /
                                (double)(c->count + 1));
    }
    return POLARCONS_OK;
}

static polarcons_status collect(collection *c, bool failing, arena *memory) {
    const polarcons_code *code = c->scene.code;
    c->simulator = simulators_create(c->run, &c->scene, WANT_MARGINS, 1, memory);
    c->u = arena_alloc(memory, code->coding.n, 1);
    c->scratch = arena_alloc(memory, shape_recovered_length(&code->shape), 1);
    c->sent = arena_alloc(memory, code->shape.length, 1);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    return failing ? collect_failures(c) : collect_successes(c);
}

static polarcons_status find_frames(const polarcons_code *code, const polarcons_decoder *decoder,
                                    const polarcons_channel *channel,
                                    const polarcons_options *options, bool failing, size_t capacity,
                                    uint8_t *messages, float *llrs, size_t *count) {
    if (messages == NULL || llrs == NULL || count == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *count = 0;
    code_job job;
    TRY(job_begin(&job, POLARCONS_TO_FIND_FRAMES, code, decoder, channel, options));
    collection c = {.run = &job.run,
                    .scene = job_scenario(code, &job),
                    .capacity = code->shape.message_bits > 0 ? capacity : 0};
    c.messages = messages;
    c.llrs = llrs;
    job.run.options.checkpoint = NULL;
    job.run.activity = "collecting failures";
    arena memory = {0};
    TRY(arena_finish(&memory, collect(&c, failing, &memory)));
    *count = c.count;
    return POLARCONS_OK;
}

polarcons_status polarcons_failures_find(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_channel *channel,
                                         const polarcons_options *options, size_t capacity,
                                         uint8_t *messages, float *llrs, size_t *count) {
    return find_frames(code, decoder, channel, options, true, capacity, messages, llrs, count);
}

polarcons_status polarcons_successes_find(const polarcons_code *code,
                                          const polarcons_decoder *decoder,
                                          const polarcons_channel *channel,
                                          const polarcons_options *options, size_t capacity,
                                          uint8_t *messages, float *llrs, size_t *count) {
    return find_frames(code, decoder, channel, options, false, capacity, messages, llrs, count);
}
