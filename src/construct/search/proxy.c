#include "construct/search/proxy.h"

#include "estimate/count/count.h"

#include <math.h>

/* Decoders are compared on a channel where the best possible code would have this BLER. About a
 * tenth of a polar code's frames fail there, so a few thousand common frames can tell one list size
 * from the next. */
static const double BEST_BLER = 1e-3;
enum { COMMON_FRAMES = 4096 };

static polarcons_status choose_on(construction *job, scenario scene, uint32_t *list_size) {
    const count_order order = {
        .stream = call_stream(&job->run), .errors = UINT64_MAX, .max_frames = COMMON_FRAMES};
    tally own = {0};
    TRY(count_frames(&job->run, &scene, &order, &own, NULL));
    double nearest = INFINITY;
    for (uint32_t size = 1; size <= LONGEST_PROXY; size *= 2) {
        const decoder_setup list = decoder_as_list(&job->decoder, size);
        tally other = {0};
        scene.decoder = &list;
        TRY(count_frames(&job->run, &scene, &order, &other, NULL));
        const double apart = fabs((double)other.errors - (double)own.errors);
        *list_size = apart < nearest ? size : *list_size;
        nearest = fmin(nearest, apart);
    }
    return POLARCONS_OK;
}

polarcons_status proxy_choose(construction *job, const polarcons_code *code, uint32_t *list_size) {
    polarcons_channel *harsh = NULL;
    TRY(construction_harsh_channel(job, &code->shape, BEST_BLER, &harsh));
    scenario scene = construction_scenario(job, code, FOR_SEARCH);
    scene.channel = harsh;
    const polarcons_status status = choose_on(job, scene, list_size);
    polarcons_channel_destroy(harsh);
    return status;
}

proxy_turn proxy_begin(construction *job, uint32_t list_size) {
    const proxy_turn turn = {job->decoder, job->run.options, job->at, job->unresolved_bits};
    job->decoder = decoder_as_list(&job->decoder, list_size);
    return turn;
}

polarcons_status proxy_end(construction *job, const proxy_turn *turn, polarcons_status status) {
    job->decoder = turn->decoder;
    job->run.options = turn->options;
    job->at = turn->at;
    job->unresolved_bits = turn->unresolved_bits;
    TRY(status);
    return construction_has_target(job) ? construction_move(job, job->at.quality) : POLARCONS_OK;
}
