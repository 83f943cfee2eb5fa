/* The decoders that run SC first, and try again only when its CRC fails. */
#include "decoder/reference.h"
#include "decoder/tree/arithmetic.h"
#include "support/arena.h"

#include <string.h>

/* DSCF of order 1: flip the likeliest first errors, one at a time, until the CRC passes. If it
 * never does, SC's decisions in u stand. `metric` arrives as SC's decision LLRs. */
static polarcons_status try_flips(const code_model *code, const polarcons_decoder *decoder,
                                  const float *llr, float *metric, uint8_t *u, arena *memory) {
    uint8_t *attempt = arena_alloc(memory, code->n, 1);
    float *attempt_llr = arena_alloc(memory, code->n, sizeof *attempt_llr);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    float sum = 0;
    for (uint32_t i = 0; i < code->n; i++) {
        metric[i] = code->mask[i] ? flip_metric(metric[i], (float)decoder->alpha, &sum) : INFINITY;
        if (decoder->flip_set != NULL && !decoder->flip_set[i]) {
            metric[i] = INFINITY;
        }
    }
    for (uint32_t tried = 0; tried < decoder->flips; tried++) {
        uint32_t flip = 0;
        for (uint32_t i = 1; i < code->n; i++) {
            flip = metric[i] < metric[flip] ? i : flip;
        }
        if (metric[flip] == INFINITY) {
            break;
        }
        metric[flip] = INFINITY;
        const polarcons_status status =
            reference_sc(code, decoder, llr, flip, attempt, attempt_llr);
        if (status != POLARCONS_OK || model_passes(code, attempt)) {
            memcpy(u, attempt, code->n);
            return status;
        }
    }
    return POLARCONS_OK;
}

static polarcons_status decode_in(const polarcons_code *code, const polarcons_decoder *decoder,
                                  const float *received, uint8_t *u, arena *memory) {
    const code_model model = model_create(code, memory);
    float *bit_llr = arena_alloc(memory, code->n, sizeof *bit_llr);
    float *llr = arena_alloc(memory, code->n, sizeof *llr);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    const number_limits limits = decoder_limits(decoder);
    for (uint32_t j = 0; j < code->n; j++) {
        llr[j] = limits.unit > 0
                     ? limited(limits.unit * roundf(received[j] / limits.unit), limits.channel)
                     : received[j];
    }
    if (decoder->kind != POLARCONS_SCL) {
        TRY(reference_sc(&model, decoder, llr, code->n, u, bit_llr));
        if (decoder->kind == POLARCONS_SC || model_passes(&model, u)) {
            return POLARCONS_OK;
        }
    }
    return decoder->kind == POLARCONS_DSCF ? try_flips(&model, decoder, llr, bit_llr, u, memory)
                                           : reference_scl(&model, decoder, llr, u);
}

polarcons_status reference_decode(const polarcons_code *code, const polarcons_decoder *decoder,
                                  const float *llr, uint8_t *u) {
    arena memory = {0};
    return arena_finish(&memory, decode_in(code, decoder, llr, u, &memory));
}
