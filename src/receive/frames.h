#ifndef POLARCONS_RECEIVE_FRAMES_H
#define POLARCONS_RECEIVE_FRAMES_H

#include "decoder/decoder.h"
#include "run/call.h"

/* polarcons_frames_decode_checked, within a call. */
polarcons_status frames_decode(call_state *run, const polarcons_code *code,
                               const decoder_setup *decoder, size_t frames, const float *llrs,
                               uint8_t *messages, uint8_t *passed);

#endif
