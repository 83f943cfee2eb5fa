#include "estimate/scenario.h"

#include "support/hash.h"

#include <math.h>

/* The standard deviation of an LLR at a position where two equally likely words differ. Its
 * variance is about -8 ln Z, where Z is the Bhattacharyya parameter. */
static double llr_spread(const scenario *scene) {
    return sqrt(-8 * scene->channel->log_z);
}

/* `cost` estimates the sent word's path metric. On AWGN, each LLR adds on average less than 0.4 Z
 * times llr_spread to that metric. */
decoder_setup scenario_surrogate(const scenario *scene) {
    const double cost =
        0.4 * exp(scene->channel->log_z) * llr_spread(scene) * scene->code->coding.length;
    return link_is_coarse(scene->channel) || !mapping_gives_llrs(&scene->code->mapping)
               ? *scene->decoder
               : decoder_surrogate(scene->decoder, scene->code->coding.n, llr_spread(scene), cost);
}

/* The limit on sums has a fixed minimum, because a sampler must also tell apart sums as large as
 * those of a typical frame, and those hardly depend on the channel. */
bool scenario_is_narrow(const scenario *scene) {
    const number_limits limits = decoder_limits(&scene->decoder->settings);
    const double spread = llr_spread(scene);
    const double sums =
        scene->decoder->type->has_list ? fminf(limits.internal, limits.metric) : limits.internal;
    return limits.unit > 0 && (limits.unit > fmin(spread / 2, 1) || limits.channel < 3 * spread ||
                               sums < fmax(8 * spread, 60));
}

void scenario_bind(call_state *run, const polarcons_shape *shape, const decoder_setup *decoder,
                   const polarcons_channel *channel, uint64_t variant) {
    uint64_t hash = shape_hash(call_hash_options(run, variant), shape);
    hash = decoder_hash(hash, decoder, shape_mask_length(shape));
    run->identity = channel != NULL ? link_hash(hash, channel) : hash;
}

polarcons_status scenario_check_decoder(call_state *run, const scenario *scene) {
    if (run->options.checkpoint == NULL || scene->decoder->type->outside == NULL) {
        return POLARCONS_OK;
    }
    uint64_t answers = 0;
    TRY(scene->decoder->type->outside->fingerprint(scene->code, &scene->decoder->settings,
                                                   &answers));
    const uint64_t key =
        hash_mix(hash_mix(run->identity, run->used.streams), code_hash(scene->code));
    return checkpoint_witness(run->options.checkpoint, key, answers);
}

/* The bits that the link sends together. */
static uint32_t bits_together(const scenario *scene) {
    return scene->channel->type->layout != NULL ? symbol_bits(scene->code->mapping.modulation) : 1;
}

block_part scenario_part(const scenario *scene, uint32_t index) {
    if (scenario_parts(scene) == 1) {
        return (block_part){scene->mask, 0, scene->code->shape.message_bits, 0};
    }
    const polarcons_code *own = code_segment(scene->code, index);
    return (block_part){own != scene->code ? own->coding.mask : scene->mask,
                        code_message_start(scene->code, index), own->framing.message_bits,
                        index * scenario_part_length(scene) % bits_together(scene)};
}

uint32_t scenario_length(const scenario *scene) {
    const uint32_t bits = bits_together(scene);
    uint32_t reach = scenario_part_length(scene);
    for (uint32_t i = 1; i < MIN(bits, scenario_parts(scene)); i++) {
        reach = MAX(reach, scenario_part(scene, i).skipped + scenario_part_length(scene));
    }
    return (reach + bits - 1) / bits * bits;
}

double block_rate(const scenario *scene, double of_part) {
    const uint32_t parts = scenario_parts(scene);
    return parts > 1 ? -expm1(parts * log1p(-fmin(1, of_part))) : of_part;
}

double part_rate(const scenario *scene, double of_block) {
    const uint32_t parts = scenario_parts(scene);
    return parts > 1 ? -expm1(log1p(-of_block) / parts) : of_block;
}

/* A block's error is undetected only if every part passes its CRC. So each part must be either
 * right or an undetected error itself. */
double block_undetected(const scenario *scene, double undetected, double block_bler) {
    const double right = 1 - part_rate(scene, block_bler);
    double rate = undetected;
    for (uint32_t i = 1; i < scenario_parts(scene); i++) {
        rate = rate * (right + undetected) + pow(right, i) * undetected;
    }
    return rate;
}

polarcons_bler block_result(const scenario *scene, polarcons_bler part) {
    polarcons_bler block = part;
    if (scenario_parts(scene) > 1) {
        block.bler = block_rate(scene, part.bler);
        block.low = block_rate(scene, part.low);
        block.high = block_rate(scene, part.high);
        block.path_loss = block_rate(scene, part.path_loss);
        block.path_selection = part.path_selection > 0 ? block.bler - block.path_loss : 0;
        block.undetected = block_undetected(scene, part.undetected, block.bler);
        block.undetected_high = block_rate(scene, part.undetected_high);
    }
    return block;
}
