#include "decoder/scl/surrogate.h"

#include "estimate/subset/widths.h"

#include <math.h>

/* The steps to one deviation of a channel LLR. Rounding to 12 costs 0.003 dB; with more, the two
 * decoders fail on more nearly the same frames. */
static const double FINE_STEPS = 40;
static const double FEWEST_STEPS = 12;
/* In steps: what the sent path's metric should stay below, to leave its rivals room. */
static const double METRIC_ROOM = 8000;
/* These keep its greatest LLR above 250, and above the mean of the channel's. */
enum { MOST_DIGITS = 5 };
static const double WIDEST_SPREAD = 32;

/* The second half mirrors the first, so the mean and the skew are 0. The variance is made 1. */
void rough_begin(call_state *run) {
    enum { HALF = POOL_SIZE / 2 };
    if (run->choosing) {
        return;
    }
    float *pool = run->normal_pool;
    uint32_t key = 0;
    kernel_select(POLARCONS_ISA_SCALAR)->draw(0, 0, HALF, (frame_block){pool, &key});
    double squares = 0;
    for (uint32_t i = 0; i < HALF; i++) {
        squares += (double)pool[i] * pool[i];
    }
    for (uint32_t i = 0; i < COUNT_OF(run->normal_pool); i++) {
        pool[i] = i < HALF ? (float)(pool[i] * sqrt(HALF / squares)) : -pool[i - HALF];
    }
    run->choosing = true;
}

/* On AWGN an LLR has the variance -8 ln Z, and costs the sent path less than 0.4 Z deviations. */
polarcons_decoder rough_decoder(const scenario *scene) {
    polarcons_decoder rough = *scene->decoder;
    const uint32_t n = scene->code->n;
    if (rough.kind != POLARCONS_SCL || rough.arithmetic != POLARCONS_MINSUM ||
        !list_suits_16_bits(n, rough.list_size) || channel_is_coarse(scene->channel)) {
        return rough;
    }
    const double log_z = channel_log_bhattacharyya(scene->channel);
    const double spread = sqrt(-8 * log_z);
    const double metric = 0.4 * exp(log_z) * spread * scene->code->shape.length;
    uint32_t digits = 0;
    while (digits < MOST_DIGITS && ldexp(spread, (int)digits) < FINE_STEPS &&
           ldexp(metric, (int)digits + 1) < METRIC_ROOM) {
        digits++;
    }
    if (ldexp(spread, (int)digits) >= FEWEST_STEPS && spread <= WIDEST_SPREAD) {
        rough.arithmetic = POLARCONS_FIXED;
        rough.fraction_bits = digits;
        rough.channel_bits = 13;
        rough.internal_bits = 14;
        rough.metric_bits = 16;
    }
    return rough;
}
