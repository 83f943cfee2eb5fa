#include "cli/output/light_sum.h"

#include "cli/options/run_setup.h"
#include "cli/output/messages.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static double sum_at(const run_record *record, const uint64_t *counts, uint32_t below,
                     double point) {
    polarcons_channel *channel = channel_at(record, point);
    double sum = 0;
    for (uint32_t weight = 0; weight < below; weight++) {
        sum += counts[weight]
                   ? (double)counts[weight] * polarcons_channel_pair_error(channel, weight)
                   : 0;
    }
    polarcons_channel_destroy(channel);
    return sum;
}

void light_sum_trace(const simulation *run, const polarcons_code *code, double x_offset,
                     light_sum_curve *curve) {
    const run_record *record = &run->record;
    curve->count = 0;
    if (run->point_count < 2 || record->mask_length > POLARCONS_MAX_PARITY_LENGTH) {
        return;
    }
    polarcons_options options = record->options;
    options.effort = POLARCONS_QUICK;
    uint64_t *counts = allocate(record->shape.length + 1, sizeof *counts);
    polarcons_spectrum found = {.size = sizeof found};
    require(polarcons_code_spectrum(code, &options, record->shape.length, counts, &found));
    double from = INFINITY;
    double to = -INFINITY;
    for (size_t i = 0; i < run->point_count; i++) {
        from = fmin(from, run->points[i].point);
        to = fmax(to, run->points[i].point);
    }
    const bool by_ratio = !channel_has_esn0(record->channel) && from > 0;
    for (; curve->count < LIGHT_SUM_POINTS; curve->count++) {
        const double share = (double)curve->count / (LIGHT_SUM_POINTS - 1);
        const double point =
            fmin(to, by_ratio ? from * pow(to / from, share) : from + (to - from) * share);
        const double sum = sum_at(record, counts, found.exact_below, point);
        curve->points[curve->count] = (plot_point){point + x_offset, sum, sum, sum};
    }
    snprintf(curve->name, sizeof curve->name, "union sum over weights below %" PRIu32 " (no bound)",
             found.exact_below);
    free(counts);
}
