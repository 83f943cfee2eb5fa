/* Decodes a caller's own LLRs or symbols. */
#include "receive/receive.h"

#include "decoder/block.h"

#include "job/job.h"

#include <math.h>
#include <string.h>

typedef struct {
    const segment_decoder *decoder;
    const float *llrs;
    size_t frames, item_frames;
    uint8_t *messages, *passed;
} decode_batch;

static void decode_item(void *context, uint32_t worker, uint32_t item) {
    const decode_batch *b = context;
    const size_t first = item * b->item_frames;
    segment_decode(b->decoder, worker, b->llrs, first,
                   (uint32_t)MIN(b->item_frames, b->frames - first), b->messages, b->passed);
}

static polarcons_status decode_in(call_state *run, segment_order order, decode_batch batch,
                                  arena *memory) {
    const uint32_t items = (uint32_t)((batch.frames + batch.item_frames - 1) / batch.item_frames);
    order.threads = MIN(run->options.threads, items);
    batch.decoder = segment_decoder_create(&order, memory);
    if (batch.decoder == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    run->activity = "decoding";
    call_expect(run, (double)batch.frames);
    return call_parallel(run, items, (double)batch.item_frames, decode_item, &batch);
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
        const segment_order order = {
            code, i, decoder, run->unit, source, frames, .fault = &run->fault};
        decode_batch batch = {NULL, source.llrs, frames, segment_item_frames(code), NULL, passed};
        batch.messages = messages;
        TRY(arena_finish(&memory, decode_in(run, order, batch, &memory)));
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
