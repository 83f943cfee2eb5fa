/* Decoders behind the callback. */
#ifndef POLARCONS_TESTS_CALLBACKS_H
#define POLARCONS_TESTS_CALLBACKS_H

#include "fixtures.h"

static inline polarcons_decoder external(polarcons_decode decode, void *context) {
    polarcons_decoder decoder = decoder_of(POLARCONS_EXEC, 1);
    decoder.decode = decode;
    decoder.decode_context = context;
    return decoder;
}

/* The context is a built-in decoder. */
static inline bool hidden(void *context, const polarcons_batch *batch) {
    polarcons_options options = options_of(POLARCONS_AUTO, 1);
    options.threads = 1;
    return polarcons_frames_decode_checked(batch->code, context, &options, batch->frames,
                                           batch->llrs, batch->messages,
                                           batch->accepted) == POLARCONS_OK;
}

#endif
