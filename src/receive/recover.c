/* What a decoder makes of a caller's LLRs before it starts. A block of one lane is a plain row. */
#include "decoder/block.h"
#include "decoder/decoder.h"

static polarcons_status recover_in(const polarcons_code *code, number_limits limits, size_t frames,
                                   const float *llrs, float *recovered, arena *memory) {
    const uint32_t length = code->shape.length;
    const uint32_t segments = code_segment_count(code);
    float *received = arena_alloc(memory, length, sizeof *received);
    TRY(received != NULL ? POLARCONS_OK : POLARCONS_NO_MEMORY);
    for (size_t i = 0; i < frames * segments; i++, recovered += code->n) {
        const float *row = llrs + i / segments * code->shown.length + i % segments * length;
        if (!block_load_scalar(row, 0, 1, length, KNOWN_LLR, received)) {
            return POLARCONS_BAD_ARGUMENT;
        }
        block_recover_scalar(code, received, recovered);
        if (limits.unit > 0) {
            block_quantise_scalar(limits, false, code->n, recovered);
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
    decoder_setup checked;
    TRY(code->shape.multilevel ? POLARCONS_BAD_MODULATION
                               : decoder_import_for(decoder, code, &checked));
    arena memory = {0};
    return arena_finish(&memory, recover_in(code, decoder_limits(&checked.settings), frames, llrs,
                                            recovered, &memory));
}
