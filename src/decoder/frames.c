/* Decodes a caller's own LLRs on the kernel. */
#include "decoder/tree/arithmetic.h"
#include "run/call.h"

typedef struct {
    const polarcons_code *code; /* one segment */
    const float *llrs;          /* where that starts in the first frame, and likewise */
    uint8_t *messages;
    uint8_t *passed;   /* optional [frames]; a segment that fails clears it */
    uint8_t *constant; /* [n] the codeword of code_add_constant */
    size_t frames;
    receiver **receivers;
    uint32_t *bits; /* [thread][MAX_LANES][words] */
    uint8_t *u;     /* [thread][n] */
} decode_batch;

static void load_frame(const decode_batch *batch, const float *llrs, uint32_t lanes, float *lane) {
    const polarcons_code *code = batch->code;
    for (size_t j = 0; j < code->n; j++) {
        lane[j * lanes] = code->shortened[j] ? KNOWN_LLR : 0;
    }
    for (uint32_t j = 0; j < code->shape.length; j++) {
        const float llr = fmaxf(-KNOWN_LLR, fminf(llrs[j], KNOWN_LLR));
        lane[(size_t)code->pattern[j] * lanes] += batch->constant[code->pattern[j]] ? -llr : llr;
    }
}

static void decode_block(void *context, uint32_t worker, uint32_t item) {
    const decode_batch *batch = context;
    const polarcons_shape *shape = &batch->code->shown;
    receiver *r = batch->receivers[worker];
    const uint32_t lanes = r->kernel->lanes;
    const size_t first = (size_t)item * lanes;
    const uint32_t frames = (uint32_t)MIN(lanes, batch->frames - first);
    uint32_t *bits = batch->bits + (size_t)worker * MAX_LANES * r->plan.words;
    frame_outcome outcomes[MAX_LANES];
    for (uint32_t lane = 0; lane < frames; lane++) {
        load_frame(batch, batch->llrs + (first + lane) * shape->length, lanes, r->llr + lane);
    }
    receiver_decode(r, frames, outcomes, bits);
    receiver_flush(r);
    for (uint32_t lane = 0; lane < frames; lane++, bits += r->plan.words) {
        uint8_t *u = batch->u + (size_t)worker * r->plan.n;
        for (uint32_t i = 0; i < r->plan.n; i++) {
            u[i] = packed_has(bits, i);
        }
        if (batch->passed != NULL) {
            batch->passed[first + lane] &= outcomes[lane].passes;
        }
        if (shape->message_bits > 0) {
            code_read_message(batch->code, u,
                              batch->messages + (first + lane) * shape->message_bits);
        }
    }
}

static polarcons_status decode_in(call_state *run, const polarcons_decoder *decoder,
                                  decode_batch *batch, arena *memory) {
    const uint32_t blocks =
        (uint32_t)((batch->frames + run->kernel->lanes - 1) / run->kernel->lanes);
    const uint32_t threads = MIN(run->options.threads, blocks);
    batch->receivers = arena_alloc(memory, threads, sizeof(receiver *));
    batch->bits =
        arena_alloc(memory, (size_t)threads * MAX_LANES, batch->code->n / 8 + sizeof *batch->bits);
    batch->u = arena_alloc(memory, threads, batch->code->n);
    batch->constant = arena_alloc(memory, batch->code->n, 1);
    const code_model model = model_create(batch->code, memory);
    for (uint32_t i = 0; !memory->failed && i < threads; i++) {
        receiver *r = receiver_create(run->kernel, &model, decoder, WANT_BITS, memory);
        /* The kernel decodes relative to the constant, so ties must fall as they did on it. */
        for (uint32_t j = 0; r != NULL && j < r->plan.words * run->kernel->lanes; j++) {
            r->ties[j] = model.constant[j / run->kernel->lanes];
        }
        batch->receivers[i] = r;
    }
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    code_add_constant(batch->code, batch->constant);
    polar_transform(batch->constant, batch->code->n);
    run->stage = "decoding";
    call_expect(run, (double)batch->frames);
    return call_parallel(run, blocks, run->kernel->lanes, decode_block, batch);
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
    if (code == NULL || frames > INT32_MAX ||
        (frames > 0 && (llrs == NULL || (messages == NULL && code->shape.message_bits > 0)))) {
        return POLARCONS_BAD_ARGUMENT;
    }
    for (size_t i = 0; i < frames * code->shown.length; i++) {
        if (isnan(llrs[i])) {
            return POLARCONS_BAD_ARGUMENT;
        }
    }
    call_state run;
    polarcons_decoder checked;
    TRY(call_begin(&run, options, PURPOSE_MEASURE));
    TRY(decoder_import(decoder, code->shape.crc_bits > 0, &checked));
    for (size_t i = 0; passed != NULL && i < frames; i++) {
        passed[i] = 1;
    }
    for (uint32_t i = 0; i < code_segment_count(code); i++) {
        decode_batch batch = {.code = code_segment(code, i), .llrs = llrs, .frames = frames};
        batch.messages = messages;
        batch.passed = passed;
        if (i > 0 && frames > 0) {
            batch.llrs += code->shape.length;
            batch.messages += code_segment(code, 0)->shape.message_bits;
        }
        arena memory = {0};
        TRY(arena_finish(&memory, decode_in(&run, &checked, &batch, &memory)));
    }
    return POLARCONS_OK;
}
