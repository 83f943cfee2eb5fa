/* polarcons_receiver: a decoder whose tables and memory last from one call to the next. */
#include "job/job.h"
#include "receive/receive.h"

#include <stdlib.h>
#include <string.h>

struct polarcons_receiver {
    polarcons_code *code;
    code_job job;
    segment_decoder **segments; /* null for the caller's own decoder */
    arena memory;
};

static polarcons_status prepare(polarcons_receiver *r, const polarcons_code *code,
                                const polarcons_decoder *decoder,
                                const polarcons_options *options) {
    TRY(job_begin(&r->job, POLARCONS_TO_DECODE_FRAMES, code, decoder, NULL, options));
    TRY(code_clone(code, &r->code));
    r->job.run.options.threads = 1;
    r->job.run.options.progress = NULL;
    polarcons_decoder *settings = &r->job.decoder.settings;
    if (settings->flip_set != NULL) {
        uint8_t *copy = arena_alloc(&r->memory, code->coding.n, 1);
        settings->flip_set = copy != NULL ? memcpy(copy, settings->flip_set, code->coding.n) : NULL;
    }
    if (r->job.decoder.type->outside == NULL) {
        r->segments = (segment_decoder **)arena_alloc(&r->memory, code->framing.segments,
                                                      sizeof(segment_decoder *));
    }
    for (uint32_t i = 0; !r->memory.failed && r->segments != NULL && i < code->framing.segments;
         i++) {
        const segment_order order = {
            r->code, i, &r->job.decoder, r->job.run.unit, .threads = 1, .fault = &r->job.run.fault};
        r->segments[i] = segment_decoder_create(&order, &r->memory);
    }
    return r->memory.failed ? POLARCONS_NO_MEMORY : POLARCONS_OK;
}

polarcons_status polarcons_receiver_create(const polarcons_code *code,
                                           const polarcons_decoder *decoder,
                                           const polarcons_options *options,
                                           polarcons_receiver **receiver) {
    if (receiver == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *receiver = calloc(1, sizeof **receiver);
    const polarcons_status status =
        *receiver != NULL ? prepare(*receiver, code, decoder, options) : POLARCONS_NO_MEMORY;
    if (status != POLARCONS_OK) {
        polarcons_receiver_destroy(*receiver);
        *receiver = NULL;
    }
    return status;
}

polarcons_status polarcons_receiver_decode(polarcons_receiver *receiver, size_t frames,
                                           const float *llrs, uint8_t *messages, uint8_t *passed) {
    if (receiver == NULL || frames > INT32_MAX ||
        (frames > 0 &&
         (llrs == NULL || (messages == NULL && receiver->code->shape.message_bits > 0)))) {
        return POLARCONS_BAD_ARGUMENT;
    }
    const polarcons_code *code = receiver->code;
    call_state *run = &receiver->job.run;
    if (run->fault != POLARCONS_OK) {
        run->fault = POLARCONS_OK; /* it was that of the call before */
    }
    if (receiver->segments == NULL) {
        return frames_decode(run, code, &receiver->job.decoder, frames, llrs, messages, passed);
    }
    if (passed != NULL) {
        memset(passed, 1, frames);
    }
    const size_t item_frames = segment_item_frames(code);
    for (size_t first = 0; first < frames; first += item_frames) {
        for (uint32_t i = 0; i < code->framing.segments; i++) {
            segment_decode(receiver->segments[i], 0, llrs, first,
                           (uint32_t)MIN(item_frames, frames - first), messages, passed);
        }
    }
    return run->fault;
}

void polarcons_receiver_destroy(polarcons_receiver *receiver) {
    if (receiver != NULL) {
        arena_free(&receiver->memory);
        polarcons_code_destroy(receiver->code);
    }
    free(receiver);
}
