#include "construct/light/prices.h"

#include "estimate/light/light.h"
#include "support/statistics.h"

#include <math.h>

enum { SHARE_BATCHES = 4 };

/* A channel given as a table has only a loose bound on the pairwise error. We use instead the
 * pairwise error of the AWGN channel with the same Bhattacharyya parameter. */
static double pair_error(const polarcons_channel *channel, uint32_t weight) {
    if (channel->type->pair_error == NULL && weight > 0) {
        return normal_tail(sqrt(-2.0 * weight * channel->log_z));
    }
    return polarcons_channel_pair_error(channel, weight);
}

static polarcons_status share_in(call_state *run, scenario *scene, double bler, double *share,
                                 arena *memory) {
    TRY(light_attach(run, scene, bler, memory));
    if (!has_light_words(scene)) {
        return POLARCONS_OK;
    }
    const simulator *s = simulators_create(run, scene, WANT_MARGINS, 1, memory);
    if (s == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    double sampled = 0;
    double bound = 0;
    for (uint32_t batch = 0; batch < SHARE_BATCHES; batch++) {
        sampled += light_sample(s, NULL, call_stream(run), LIGHT_FRAMES).failing / SHARE_BATCHES;
        run->used.decodes += LIGHT_FRAMES;
    }
    for (uint32_t i = 0; i < scene->light->count; i++) {
        bound += pair_error(scene->channel, scene->light->weights[i]);
    }
    *share = bound > 0 ? fmin(1, sampled / bound) : 0;
    return POLARCONS_OK;
}

polarcons_status prices_true_share(construction *job, const polarcons_code *code, double bler,
                                   double *share) {
    scenario scene = construction_scenario(job, code, FOR_SEARCH);
    arena memory = {0};
    *share = 0;
    return arena_finish(&memory, share_in(&job->run, &scene, bler, share, &memory));
}

word_prices prices_create(const construction *job, uint32_t length, double bler, double share,
                          arena *memory) {
    double *costs = arena_alloc(memory, length + 1, sizeof *costs);
    word_prices prices = {0, costs};
    for (uint32_t weight = 0; costs != NULL && weight <= length; weight++) {
        costs[weight] = share * pair_error(job->channel, weight);
        if (!(costs[weight] > LEAST_SHARE_OF_A_WORD * bler)) {
            break;
        }
        prices.max_weight = weight;
    }
    return prices;
}
