#include "estimate/scenario.h"

#include "decoder/exec/exec.h"
#include "support/hash.h"

#include <math.h>

/* Where two words are level, an LLR on which they differ has about the variance -8 ln Z. */
static double llr_spread(const scenario *scene) {
    return sqrt(-8 * scene->channel->log_z);
}

/* On AWGN an LLR costs the sent word less than 0.4 Z deviations. */
decoder_setup scenario_surrogate(const scenario *scene) {
    const double cost =
        0.4 * exp(scene->channel->log_z) * llr_spread(scene) * scene->code->shape.length;
    return link_is_coarse(scene->channel) || scene->code->shape.multilevel
               ? *scene->decoder
               : decoder_surrogate(scene->decoder, scene->code->n, llr_spread(scene), cost);
}

/* A sampler must also see sums as large as a typical frame's, which hardly depend on the channel.
 */
bool scenario_is_narrow(const scenario *scene) {
    const number_limits limits = decoder_limits(&scene->decoder->settings);
    const double spread = llr_spread(scene);
    const double sums =
        scene->decoder->type->has_list ? fminf(limits.internal, limits.metric) : limits.internal;
    return limits.unit > 0 && (limits.unit > fmin(spread / 2, 1) || limits.channel < 3 * spread ||
                               sums < fmax(8 * spread, 60));
}

void scenario_bind(call_state *run, const polarcons_shape *shape, uint32_t n,
                   const decoder_setup *decoder, const polarcons_channel *channel,
                   uint64_t variant) {
    const double numbers[] = {shape->length,         shape->message_bits, shape->crc_bits,
                              shape->crc_polynomial, shape->rate_match,   shape->pac_polynomial,
                              shape->systematic};
    uint64_t hash = call_hash_options(run, variant);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        hash = hash_real(hash, numbers[i]);
    }
    if (shape->modulation != POLARCONS_BPSK) {
        hash = hash_mix(hash_mix(hash, shape->modulation), shape->interleaver) + shape->multilevel;
    }
    hash = decoder_hash(hash + shape->nr, decoder, n);
    run->identity = channel != NULL ? link_hash(hash, channel) : hash;
}

polarcons_status scenario_check_decoder(call_state *run, const scenario *scene) {
    if (run->options.checkpoint == NULL || !scene->decoder->type->is_external) {
        return POLARCONS_OK;
    }
    uint64_t answers = 0;
    TRY(exec_fingerprint(scene->code, &scene->decoder->settings, &answers));
    const uint64_t key =
        hash_mix(hash_mix(run->identity, run->used.streams), exec_code_id(scene->code));
    return checkpoint_witness(run->options.checkpoint, key, answers);
}
