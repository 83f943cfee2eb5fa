/* The caller's own decoder, behind its callback. */
#ifndef POLARCONS_DECODER_EXEC_EXEC_H
#define POLARCONS_DECODER_EXEC_EXEC_H

#include "code/code.h"
#include "decoder/decoder.h"
#include "decoder/receiver.h"
#include "run/call.h"

/* The frames in a batch: enough to make a trip through a pipe worthwhile, and few enough to stay in
 * the cache. */
static inline uint32_t exec_batch_frames(const polarcons_code *code) {
    return MAX(1, MIN(BATCH_FRAMES, (1U << 18) / code->shape.length));
}

uint64_t exec_code_id(const polarcons_code *code);

/* These two functions and exec_fingerprint make up the decoder_adapter; see decoder.h. */
void exec_message_of_key(uint32_t key, uint32_t bits, uint8_t *message);
polarcons_status exec_frames(call_state *run, const polarcons_code *code,
                             const polarcons_decoder *settings, size_t frames, const float *llrs,
                             uint8_t *messages, uint8_t *passed);

/* Passes a batch to the callback, and checks that every byte of the answer is 0 or 1. */
polarcons_status exec_call(const polarcons_decoder *settings, const polarcons_batch *batch);

polarcons_status exec_fingerprint(const polarcons_code *code, const polarcons_decoder *settings,
                                  uint64_t *fingerprint);

#endif
