#include "estimate/segments.h"

#include <math.h>

double block_rate(const polarcons_code *code, double of_segment) {
    const double p = fmin(1, of_segment);
    return code->chain.split ? p * (2 - p) : of_segment;
}

double segment_rate(const polarcons_code *code, double of_block) {
    return code->chain.split ? of_block / (1 + sqrt(1 - of_block)) : of_block;
}

/* The other segment must pass too: it is right, or undetected as well. */
double block_undetected(const polarcons_code *code, double undetected, double block_bler) {
    return code->chain.split ? undetected * (2 * sqrt(1 - block_bler) + undetected) : undetected;
}

polarcons_bler block_result(const polarcons_code *code, polarcons_bler segment) {
    if (!code->chain.split) {
        return segment;
    }
    polarcons_bler block = segment;
    block.bler = block_rate(code, segment.bler);
    block.low = block_rate(code, segment.low);
    block.high = block_rate(code, segment.high);
    block.path_loss = block_rate(code, segment.path_loss);
    block.path_selection = segment.path_selection > 0 ? block.bler - block.path_loss : 0;
    block.undetected = block_undetected(code, segment.undetected, block.bler);
    block.undetected_high = block_rate(code, segment.undetected_high);
    return block;
}
