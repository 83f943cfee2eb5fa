/* The caller's own decoder, behind its callback. */
#ifndef POLARCONS_DECODER_EXEC_EXEC_H
#define POLARCONS_DECODER_EXEC_EXEC_H

#include "code/code.h"
#include "decoder/decoder.h"
#include "decoder/receiver.h"
#include "run/call.h"

/* Enough to pay for a trip through a pipe, and little enough to stay in the cache. */
static inline uint32_t exec_batch_frames(const polarcons_code *code) {
    return MAX(1, MIN(BATCH_FRAMES, (1U << 18) / code->shape.length));
}

uint64_t exec_code_id(const polarcons_code *code);

/* The three parts of its decoder_adapter. */
void exec_message_of_key(uint32_t key, uint32_t bits, uint8_t *message);
polarcons_status exec_frames(call_state *run, const polarcons_code *code,
                             const polarcons_decoder *settings, size_t frames, const float *llrs,
                             uint8_t *messages, uint8_t *passed);

/* Hands the batch over, and checks the bytes that come back. */
polarcons_status exec_call(const polarcons_decoder *settings, const polarcons_batch *batch);

polarcons_status exec_fingerprint(const polarcons_code *code, const polarcons_decoder *settings,
                                  uint64_t *fingerprint);

#endif
