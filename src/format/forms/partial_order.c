#include "format/forms/partial_order.h"

#include "format/mask.h"

static void count_step(step_count *count, double before, double after) {
    count->kept += after > before;
    count->broken += after < before;
}

order_steps steps_of(const double *scores, uint32_t length, uint32_t from) {
    order_steps steps = {{0, 0}, {0, 0}};
    for (uint32_t digit = from; digit < length; digit *= 2) {
        for (uint32_t i = 0; i < length; i = ((i | digit) + 1) & ~digit) {
            count_step(&steps.set, scores[i], scores[i + digit]);
            if (i & digit / 2) {
                count_step(&steps.moved, scores[i], scores[i + digit / 2]);
            }
        }
    }
    return steps;
}

void scores_reverse_bits(double *scores, uint32_t length) {
    for (uint32_t i = 0; i < length; i++) {
        const uint32_t partner = mask_reverse_index(i, length);
        if (partner > i) {
            const double own = scores[i];
            scores[i] = scores[partner];
            scores[partner] = own;
        }
    }
}
