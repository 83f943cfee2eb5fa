/* Dynamic SC flip decoding in scalar C, after Chandesris, Savin and Declercq, "Dynamic-SCFlip
 * Decoding of Polar Codes", 2018.
 *
 * If SC's word fails the CRC, SC runs again with one decision flipped. The bits most likely to be
 * the first error are tried first, until the CRC passes. If no attempt passes, the result is SC's
 * first word. */
#include "decoder/dscf/dscf.h"
#include "decoder/tree/arithmetic.h"

#include <string.h>

polarcons_status dscf_reference(const code_model *code, const polarcons_decoder *settings,
                                const float *llr, uint8_t *u, arena *memory) {
    uint8_t *attempt = arena_alloc(memory, code->n, 1);
    float *metric = arena_alloc(memory, code->n, sizeof *metric);
    TRY(memory->failed ? POLARCONS_NO_MEMORY
                       : sc_reference(code, settings, llr, code->n, u, metric));
    if (model_passes(code, u)) {
        return POLARCONS_OK;
    }
    float sum = 0;
    for (uint32_t i = 0; i < code->n; i++) {
        metric[i] = code->mask[i] ? flip_metric(metric[i], (float)settings->alpha, &sum) : INFINITY;
        if (settings->flip_set != NULL && !settings->flip_set[i]) {
            metric[i] = INFINITY;
        }
    }
    for (uint32_t tried = 0; tried < settings->flips; tried++) {
        uint32_t flip = 0;
        for (uint32_t i = 1; i < code->n; i++) {
            flip = metric[i] < metric[flip] ? i : flip;
        }
        if (metric[flip] == INFINITY) {
            break;
        }
        metric[flip] = INFINITY;
        const polarcons_status status = sc_reference(code, settings, llr, flip, attempt, NULL);
        if (status != POLARCONS_OK || model_passes(code, attempt)) {
            memcpy(u, attempt, code->n);
            return status;
        }
    }
    return POLARCONS_OK;
}
