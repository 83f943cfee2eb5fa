#include "estimate/segments.h"

#include <math.h>

double block_rate(const scenario *scene, double of_segment) {
    const double p = fmin(1, of_segment);
    return scenario_segments(scene) > 1 ? p * (2 - p) : of_segment;
}

double segment_rate(const scenario *scene, double of_block) {
    return scenario_segments(scene) > 1 ? of_block / (1 + sqrt(1 - of_block)) : of_block;
}

/* The other segment must pass too: it is right, or undetected as well. */
double block_undetected(const scenario *scene, double undetected, double block_bler) {
    return scenario_segments(scene) > 1 ? undetected * (2 * sqrt(1 - block_bler) + undetected)
                                        : undetected;
}

polarcons_bler block_result(const scenario *scene, polarcons_bler segment) {
    if (scenario_segments(scene) == 1) {
        return segment;
    }
    polarcons_bler block = segment;
    block.bler = block_rate(scene, segment.bler);
    block.low = block_rate(scene, segment.low);
    block.high = block_rate(scene, segment.high);
    block.path_loss = block_rate(scene, segment.path_loss);
    block.path_selection = segment.path_selection > 0 ? block.bler - block.path_loss : 0;
    block.undetected = block_undetected(scene, segment.undetected, block.bler);
    block.undetected_high = block_rate(scene, segment.undetected_high);
    return block;
}
