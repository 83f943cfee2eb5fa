/* A decoder without a margin is sampled by tempering, which is too slow for a long climb. The
 * search therefore starts from codes that are designed for a proxy: a built-in SC or list decoder
 * that fails about as often. */
#include "construct/search/search.h"

#include "estimate/count/count.h"

/* Decoders are compared on a channel where the best possible code would have this BLER. About a
 * tenth of a polar code's frames fail there, so a few thousand common frames can tell one list size
 * from the next. */
static const double BEST_BLER = 1e-3;
enum { COMMON_FRAMES = 4096, LONGEST_PROXY = 32 };

/* Finds the list size, with 1 for SC, whose count of errors is nearest to the decoder's. */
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

static polarcons_status enter_design(search *s, uint32_t list_size) {
    construction proxy = construction_fork(s->job);
    proxy.decoder = decoder_as_list(&proxy.decoder, list_size);
    polarcons_options *options = &proxy.run.options;
    options->search_crc = options->search_parity = false;
    options->effort = list_size == s->proxy ? options->effort : POLARCONS_QUICK;
    polarcons_code *code = NULL;
    polarcons_status status =
        construction_join(s->job, &proxy, search_construct(&proxy, &s->shape, &code, NULL, NULL));
    if (status == POLARCONS_OK) {
        status = race_add_copy(s->race, code, 0);
    }
    polarcons_code_destroy(code);
    return status == POLARCONS_UNREACHABLE ? POLARCONS_OK : status;
}

polarcons_status propose_proxy_designs(search *s) {
    construction *job = s->job;
    polarcons_channel *harsh = NULL;
    TRY(construction_harsh_channel(job, &s->shape, BEST_BLER, &harsh));
    scenario scene = construction_scenario(job, s->code, FOR_SEARCH);
    scene.channel = harsh;
    const polarcons_status status = choose_on(job, scene, &s->proxy);
    polarcons_channel_destroy(harsh);
    TRY(status);
    TRY(enter_design(s, s->proxy));
    const bool quick = job->run.options.effort == POLARCONS_QUICK;
    for (uint32_t size = 1; !quick && size <= LONGEST_PROXY; size *= 2) {
        if (size != s->proxy && (size == 1 || size == s->proxy / 2 || size == 2 * s->proxy)) {
            TRY(enter_design(s, size));
        }
    }
    return POLARCONS_OK;
}
