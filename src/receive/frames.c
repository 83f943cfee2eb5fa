/* Decodes a caller's own LLRs or symbols. */
#include "receive/receive.h"

#include "decoder/block.h"

#include "decoder/receiver.h"
#include "job/job.h"

#include <math.h>
#include <string.h>

enum { FRAMES_AN_ITEM = 16 * MAX_LANES };

/* Up to 8 bits of u that lie side by side in one word, and in the message. */
typedef struct {
    uint32_t word, shift, place;
} bit_run;

typedef struct {
    receiver *receiver;
    symbol_reader reader;
    float *received; /* [length] */
    uint32_t *bits;  /* [FRAMES_AN_ITEM][words] */
    uint8_t *u;      /* [n], and a message with 8 bytes to spare */
} frame_worker;

typedef struct {
    const float *llrs; /* null for symbols */
    received_symbols symbols;
    bool is_recovered; /* the LLRs are those of the mother code */
} frame_source;

typedef struct {
    const polarcons_code *code; /* one segment */
    frame_source source;
    uint32_t first_bit, first_message_bit; /* of the segment */
    uint8_t *messages;
    uint8_t *passed; /* optional [frames]; a segment that fails clears it */
    size_t frames;
    uint8_t *constant; /* [n] the codeword of the model's constant */
    bit_run *runs;     /* by rising place; none if the message is not among the bits of u */
    uint32_t run_count;
    uint8_t bytes_of[256][8];
    frame_worker *workers;
} decode_batch;

static void list_runs(decode_batch *batch, uint32_t *bit_at) {
    const polarcons_code *code = batch->code;
    for (uint32_t i = 0, j = 0; i < code->coding.n; j += code->coding.mask[i++]) {
        const uint32_t place = code->coding.mask[i] ? framing_place(&code->framing, j) : j;
        if (code->coding.mask[i] && place < code->framing.message_bits) {
            bit_at[place] = i;
        }
    }
    for (uint32_t place = 0, start = 0; place < code->framing.message_bits; place++) {
        const uint32_t bit = bit_at[place];
        if (place == 0 || bit != bit_at[place - 1] + 1 || bit % 32 == 0 || place == start + 8) {
            batch->runs[batch->run_count++] = (bit_run){bit / 32, bit % 32, start = place};
        }
    }
    for (uint32_t i = 0; i < sizeof batch->bytes_of; i++) {
        batch->bytes_of[i / 8][i % 8] = i / 8 >> (7 - i % 8) & 1;
    }
}

/* Each run writes 8 bytes, and the next run overwrites any excess. */
static void read_message(const decode_batch *batch, const uint32_t *bits, uint8_t *u,
                         uint8_t *message) {
    const polarcons_code *code = batch->code;
    if (batch->run_count == 0) {
        for (uint32_t i = 0; i < code->coding.n; i++) {
            u[i] = packed_has(bits, i);
        }
        code_read_message(code, u, message);
        return;
    }
    for (const bit_run *run = batch->runs, *end = run + batch->run_count; run < end; run++) {
        memcpy(u + run->place, batch->bytes_of[bits[run->word] << run->shift >> 24], 8);
    }
    memcpy(message, u, code->framing.message_bits);
}

/* Loads a block of frames into the receiver. The signs of the LLRs are flipped to remove the
 * framing's constant, so ties are also broken relative to that constant. */
static void load_block(const decode_batch *batch, const frame_worker *worker, size_t first,
                       uint32_t frames) {
    const polarcons_code *code = batch->code;
    const receiver *r = worker->receiver;
    const simd unit = r->is.unit;
    const bool recovered = batch->source.is_recovered;
    const bool matched = code->coding.has_pattern && !recovered;
    const size_t stride = recovered ? code->coding.n * code->framing.segments : code->shape.length;
    const float *llrs = batch->source.llrs;
    float *received = matched ? worker->received : r->llr;
    if (!(llrs != NULL ? ON(unit, block_load)(
                             llrs + first * stride + batch->first_bit, stride, frames,
                             recovered ? code->coding.n : code->coding.length, KNOWN_LLR, received)
                       : symbol_reader_demap(&worker->reader, first, frames, received))) {
        *r->is.fault = POLARCONS_BAD_ARGUMENT;
        memset(r->llr, 0, sizeof *r->llr * r->plan.inputs * unit.lanes);
    } else if (matched) {
        /* A segment may start within a symbol. */
        const size_t skipped =
            llrs != NULL ? 0 : batch->first_bit % symbol_bits(code->shape.modulation);
        ON(unit, block_recover)(code, worker->received + skipped * unit.lanes, r->llr);
    }
    for (size_t j = 0; framing_has_constant(&code->framing) && j < code->coding.n; j++) {
        for (size_t lane = 0; batch->constant[j] && lane < unit.lanes; lane++) {
            r->llr[j * unit.lanes + lane] *= -1;
        }
    }
}

static void decode_item(void *context, uint32_t index, uint32_t item) {
    const decode_batch *batch = context;
    const frame_worker *worker = &batch->workers[index];
    receiver *r = worker->receiver;
    const size_t words = r->plan.words;
    const size_t message_bits = batch->code->shape.message_bits;
    const size_t first = (size_t)item * FRAMES_AN_ITEM;
    const uint32_t frames = (uint32_t)MIN(FRAMES_AN_ITEM, batch->frames - first);
    frame_outcome outcomes[FRAMES_AN_ITEM];
    for (uint32_t i = 0; i < frames; i += r->is.unit.lanes) {
        const llr_block block = {.frames = MIN(r->is.unit.lanes, frames - i)};
        load_block(batch, worker, first + i, block.frames);
        receiver_decode(r, block, outcomes + i, worker->bits + i * words);
    }
    receiver_flush(r);
    for (uint32_t i = 0; i < frames; i++) {
        if (batch->passed != NULL) {
            batch->passed[first + i] &= outcomes[i].passes;
        }
        if (message_bits > 0) {
            read_message(batch, worker->bits + i * words, worker->u,
                         batch->messages + (first + i) * message_bits + batch->first_message_bit);
        }
    }
}

static polarcons_status decode_in(call_state *run, const decoder_setup *decoder,
                                  decode_batch *batch, arena *memory) {
    const polarcons_code *code = batch->code;
    const uint32_t items = (uint32_t)((batch->frames + FRAMES_AN_ITEM - 1) / FRAMES_AN_ITEM);
    const uint32_t threads = MIN(run->options.threads, items);
    const code_model model = model_create(code, memory);
    const receiver_order order = {.unit = run->unit,
                                  .model = &model,
                                  .decoder = *decoder,
                                  .wants = WANT_BITS,
                                  .fault = &run->fault};
    uint32_t *bit_at = arena_alloc(memory, code->coding.n, sizeof *bit_at);
    batch->runs = arena_alloc(memory, code->coding.n, sizeof *batch->runs);
    batch->constant = arena_alloc(memory, code->coding.n, 1);
    batch->workers = arena_alloc(memory, threads, sizeof *batch->workers);
    for (uint32_t i = 0; !memory->failed && i < threads; i++) {
        frame_worker *worker = &batch->workers[i];
        worker->received =
            arena_alloc(memory, code->coding.length + 2 * symbol_bits(code->shape.modulation),
                        sizeof(float) * run->unit.lanes);
        worker->bits = arena_alloc(memory, MIN(FRAMES_AN_ITEM, batch->frames),
                                   sizeof *worker->bits * packed_words(code->coding.n));
        worker->u = arena_alloc(memory, code->coding.n + 8, 1);
        worker->receiver = receiver_create(&order, memory);
        if (batch->source.llrs == NULL) {
            worker->reader = symbol_reader_create(code, decoder, batch->source.symbols, run->unit,
                                                  batch->first_bit, code->coding.length, memory);
        }
    }
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    if (!code->shape.systematic && code->coding.pac_polynomial == 0) {
        list_runs(batch, bit_at);
    }
    code_add_constant(code, batch->constant);
    coding_transform(&code->coding, batch->constant);
    run->activity = "decoding";
    call_expect(run, (double)batch->frames);
    return call_parallel(run, items, FRAMES_AN_ITEM, decode_item, batch);
}

/* Demaps symbols for the caller's own decoder. It uses the scalar demapper, whose blocks have one
 * lane and so are ordinary arrays. */
static polarcons_status hand_symbols_over(call_state *run, const polarcons_code *code,
                                          const decoder_setup *decoder, size_t frames,
                                          received_symbols symbols, uint8_t *messages,
                                          uint8_t *passed, arena *memory) {
    const uint32_t length = code->shape.length;
    const symbol_reader reader = symbol_reader_create(
        code, decoder, symbols, simd_select(POLARCONS_ISA_SCALAR), 0, length, memory);
    float *llrs = arena_alloc(memory, frames, sizeof *llrs * length);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    for (size_t i = 0; i < frames; i++) {
        TRY(symbol_reader_demap(&reader, i, 1, llrs + i * length) ? POLARCONS_OK
                                                                  : POLARCONS_BAD_ARGUMENT);
    }
    return decoder->type->outside->decode_frames(run, code, &decoder->settings, frames, llrs,
                                                 messages, passed);
}

static polarcons_status decode_source(call_state *run, const polarcons_code *code,
                                      const decoder_setup *decoder, size_t frames,
                                      frame_source source, uint8_t *messages, uint8_t *passed) {
    arena memory = {0};
    if (decoder->type->outside != NULL) {
        return source.symbols.symbols == NULL
                   ? decoder->type->outside->decode_frames(run, code, &decoder->settings, frames,
                                                           source.llrs, messages, passed)
                   : arena_finish(&memory,
                                  hand_symbols_over(run, code, decoder, frames, source.symbols,
                                                    messages, passed, &memory));
    }
    for (size_t i = 0; passed != NULL && i < frames; i++) {
        passed[i] = 1;
    }
    for (uint32_t i = 0; i < code->framing.segments && frames > 0; i++) {
        decode_batch batch = {.code = code_segment(code, i), .source = source, .frames = frames};
        batch.messages = messages;
        batch.passed = passed;
        batch.first_bit = i * (source.is_recovered ? code->coding.n : code->coding.length);
        batch.first_message_bit = code_message_start(code, i);
        TRY(arena_finish(&memory, decode_in(run, decoder, &batch, &memory)));
    }
    return POLARCONS_OK;
}

polarcons_status frames_decode(call_state *run, const polarcons_code *code,
                               const decoder_setup *decoder, size_t frames, const float *llrs,
                               uint8_t *messages, uint8_t *passed) {
    return decode_source(run, code, decoder, frames, (frame_source){.llrs = llrs}, messages,
                         passed);
}

static polarcons_status decode_call(const polarcons_code *code, const polarcons_decoder *decoder,
                                    const polarcons_options *options, size_t frames,
                                    frame_source source, uint8_t *messages, uint8_t *passed) {
    const bool is_empty = source.llrs == NULL && source.symbols.symbols == NULL;
    if (code == NULL || frames > INT32_MAX ||
        (frames > 0 && (is_empty || (messages == NULL && code->shape.message_bits > 0)))) {
        return POLARCONS_BAD_ARGUMENT;
    }
    polarcons_task task =
        source.is_recovered ? POLARCONS_TO_DECODE_RECOVERED : POLARCONS_TO_DECODE_FRAMES;
    task = source.llrs == NULL ? POLARCONS_TO_DECODE_SYMBOLS : task;
    code_job job;
    TRY(job_begin(&job, task, code, decoder, NULL, options));
    return decode_source(&job.run, code, &job.decoder, frames, source, messages, passed);
}

polarcons_status polarcons_frames_decode(const polarcons_code *code,
                                         const polarcons_decoder *decoder,
                                         const polarcons_options *options, size_t frames,
                                         const float *llrs, uint8_t *messages) {
    return polarcons_frames_decode_checked(code, decoder, options, frames, llrs, messages, NULL);
}

polarcons_status polarcons_frames_decode_checked(const polarcons_code *code,
                                                 const polarcons_decoder *decoder,
                                                 const polarcons_options *options, size_t frames,
                                                 const float *llrs, uint8_t *messages,
                                                 uint8_t *passed) {
    return decode_call(code, decoder, options, frames, (frame_source){.llrs = llrs}, messages,
                       passed);
}

polarcons_status polarcons_recovered_decode(const polarcons_code *code,
                                            const polarcons_decoder *decoder,
                                            const polarcons_options *options, size_t frames,
                                            const float *recovered, uint8_t *messages,
                                            uint8_t *passed) {
    const frame_source source = {.llrs = recovered, .is_recovered = true};
    return decode_call(code, decoder, options, frames, source, messages, passed);
}

polarcons_status polarcons_symbols_decode(const polarcons_code *code,
                                          const polarcons_decoder *decoder,
                                          const polarcons_options *options, size_t frames,
                                          const float *symbols, const float *gains, double esn0,
                                          uint8_t *messages, uint8_t *passed) {
    const frame_source source = {.symbols = {symbols, gains, esn0}};
    return fabs(esn0) <= POLARCONS_MAX_ESN0
               ? decode_call(code, decoder, options, frames, source, messages, passed)
               : POLARCONS_BAD_CHANNEL;
}

/* Applies rate recovery and any quantisation, as a decoder does before it starts. The scalar
 * kernels work on ordinary arrays. */
static polarcons_status recover_in(const polarcons_code *code, number_limits limits, size_t frames,
                                   const float *llrs, float *recovered, arena *memory) {
    const uint32_t length = code->coding.length;
    const uint32_t segments = code->framing.segments;
    float *received = arena_alloc(memory, length, sizeof *received);
    TRY(received != NULL ? POLARCONS_OK : POLARCONS_NO_MEMORY);
    for (size_t i = 0; i < frames * segments; i++, recovered += code->coding.n) {
        const float *row = llrs + i / segments * code->shape.length + i % segments * length;
        if (!block_load_scalar(row, 0, 1, length, KNOWN_LLR, received)) {
            return POLARCONS_BAD_ARGUMENT;
        }
        block_recover_scalar(code, received, recovered);
        if (limits.unit > 0) {
            block_quantise_scalar(limits, false, code->coding.n, recovered);
        }
    }
    return POLARCONS_OK;
}

polarcons_status polarcons_frames_recover(const polarcons_code *code,
                                          const polarcons_decoder *decoder, size_t frames,
                                          const float *llrs, float *recovered) {
    if (code == NULL || (frames > 0 && (llrs == NULL || recovered == NULL))) {
        return POLARCONS_BAD_ARGUMENT;
    }
    code_job job;
    TRY(job_begin(&job, POLARCONS_TO_DECODE_FRAMES, code, decoder, NULL, NULL));
    arena memory = {0};
    return arena_finish(&memory, recover_in(code, decoder_limits(&job.decoder.settings), frames,
                                            llrs, recovered, &memory));
}
