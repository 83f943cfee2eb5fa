/* The soft estimate: the probability P'_i that a frame's first error is at bit i, computed from the
 * decoder's trace. This is the estimator of Noghrei and Abdullah (arXiv 2603.19589). */
#include "decoder/block.h"
#include "simd/elementary.h"

/* With odds o_i = exp(-|L_i|), P'_i = o_i / (1 + o_i) times the product over j < i of
 * 1 / (1 + o_j). A genie makes the earlier bits certain, which drops the product. */
void ISA_NAME(block_soften)(const code_plan *plan, trace_kind kind, const float *trace,
                            const float *weight, float *sums, float *total) {
    const uint8_t *mask = plan->model->mask;
    const vf scale = *(const vf *)weight;
    const vf clipped_odds = vf_splat(9.35762297e-14F); /* the paper's clip: exp(-30) */
    vf alive = vf_splat(1);
    vf sum = vf_splat(0);
    for (uint32_t i = 0; i < plan->n; i++) {
        if (!mask[i]) {
            continue;
        }
        const vf value = ((const vf *)trace)[i];
        const vf odds =
            kind == TRACE_LIST ? vf_max(value, clipped_odds) : vf_exp_negative(vf_abs(value));
        const vf right = alive * (1.0F / (odds + 1.0F));
        const vf error = right * odds;
        *(vf *)(sums + (size_t)i * MAX_LANES) += error * scale;
        sum += error;
        if (kind != TRACE_GENIE) {
            /* Cut off before the products turn subnormal, which is slow. */
            alive = vf_select(vf_less(right, vf_splat(1e-11F)), vf_splat(0), right);
        }
    }
    *(vf *)total = sum;
}
