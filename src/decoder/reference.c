/* Runs any decoder's scalar reference, on a single frame or on each frame of a block. This file
 * holds no decoding algorithm. Each algorithm is in its decoder's folder, and cites its paper
 * there. */
#include "decoder/reference.h"

#include "decoder/receiver.h"

#include <string.h>

void reference_level_llrs(const code_model *code, const float *tables, const uint8_t *x,
                          uint32_t first, float *llr) {
    const uint32_t size = code->n / code->levels;
    for (uint32_t j = 0; j < size; j++) {
        uint32_t below = 0;
        for (uint32_t level = 0; level < first / size; level++) {
            below |= (uint32_t)x[level * size + j] << level;
        }
        llr[j] = tables[level_table(code->levels, first / size, below) * size + j];
    }
}

static polarcons_status decode_in(const polarcons_code *code, const polarcons_decoder *decoder,
                                  const float *received, uint8_t *u, arena *memory) {
    const code_model model = model_create(code, memory);
    const uint32_t inputs = level_table_rows(model.levels, code->coding.n);
    float *llr = arena_alloc(memory, inputs, sizeof *llr);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    const number_limits limits = decoder_limits(decoder);
    for (uint32_t j = 0; j < inputs; j++) {
        llr[j] = limits.unit > 0
                     ? limited(limits.unit * roundf(received[j] / limits.unit), limits.channel)
                     : received[j];
    }
    return decoder_type_of(decoder)->reference(&model, decoder, llr, u, memory);
}

polarcons_status reference_decode(const polarcons_code *code, const polarcons_decoder *decoder,
                                  const float *llr, uint8_t *u) {
    arena memory = {0};
    return arena_finish(&memory, decode_in(code, decoder, llr, u, &memory));
}

static polarcons_status decode_lane(const receiver *r, uint32_t lane, frame_outcome *outcome,
                                    uint32_t *bits, arena *memory) {
    const code_model *model = r->is.model;
    const size_t n = model->n;
    const size_t lanes = r->is.unit.lanes;
    uint8_t *sent = arena_alloc(memory, n, 2);
    float *llr = arena_alloc(memory, r->plan.inputs, sizeof *llr);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    uint8_t *u = sent + n;
    /* A multilevel code is decoded as the all-zero word, because its tables describe that word. */
    for (uint32_t i = 0; model->levels == 1 && i < n; i++) {
        sent[i] = model->mask[i] ? (r->ties[i / 32 * lanes + lane] & packed_bit(i)) != 0
                                 : model_forced_bit(model, sent, i);
    }
    polar_transform(memcpy(u, sent, n), r->plan.level_length);
    for (size_t j = 0; j < r->plan.inputs; j++) {
        llr[j] = j < n && u[j] ? 0 - r->llr[j * lanes + lane] : r->llr[j * lanes + lane];
    }
    TRY(r->is.decoder.type->reference(model, &r->is.decoder.settings, llr, u, memory));
    outcome->passes = model_passes(model, u);
    for (size_t i = 0; i < n; i++) {
        u[i] ^= sent[i];
    }
    if (bits != NULL) {
        packed_from_bytes(u, model->n, bits + (size_t)lane * r->plan.words);
    }
    if (model->message.of_codeword) {
        polar_transform(u, model->n);
    }
    for (uint32_t i = 0; i < n; i++) {
        outcome->wrong |= u[i] && packed_has(model->message.bits, i);
    }
    return POLARCONS_OK;
}

void reference_decode_block(receiver *r, const llr_block *block, frame_outcome *outcomes,
                            uint32_t *bits) {
    receiver_take_keys(r, block);
    receiver_take_llrs(r, block);
    for (uint32_t lane = 0; lane < block->frames; lane++) {
        arena memory = {0};
        outcomes[lane] = (frame_outcome){0};
        const polarcons_status status =
            arena_finish(&memory, decode_lane(r, lane, &outcomes[lane], bits, &memory));
        if (status != POLARCONS_OK) {
            *r->is.fault = status;
        }
    }
}
