/* The pilot runs that come before the replicas. */
#include "estimate/light/light.h"
#include "estimate/rare/heat.h"
#include "estimate/rare/rare.h"
#include "support/statistics.h"

/* Failures whose rate is below this share of the errors into light words get only a bound. The
 * share is far below any precision, because a pilot's guess can be much too low. */
static const double NEGLIGIBLE_SHARE = 1e-5;

/* Whether to temper instead of following the margin. The margin misleads in two cases. Saturation
 * gives a decoder ways to fail that no margin leads to. And where most frames have no channel error
 * at all, their margins are equal. A search tolerates both cases, but a reported figure does
 * not. */
static bool must_temper(const call_state *run, const scenario *scene, const rare_run *state) {
    const llr_map *map = &scene->channel->map;
    const bool mostly_clean =
        heat_counts_errors(map) && scenario_length(scene) * normal_tail(-map->edges[0]) < 1;
    const bool misleads = scene->use == FOR_REPORT && !state->near_frames &&
                          (mostly_clean || scenario_is_narrow(scene));
    return !scene->decoder->type->has_margin ||
           (!link_is_noiseless(scene->channel) && (misleads || rare_needs_no_margin(run, scene)));
}

static polarcons_status guess_light(call_state *run, const scenario *scene, uint64_t *decodes_left,
                                    rare_run *state) {
    if (!has_light_words(scene) || *decodes_left < LIGHT_FRAMES) {
        return POLARCONS_OK;
    }
    arena memory = {0};
    const simulator *s = simulators_create(run, scene, WANT_MARGINS, 1, &memory);
    if (s == NULL) {
        return arena_finish(&memory, POLARCONS_NO_MEMORY);
    }
    state->light_guess = light_sample(s, NULL, call_stream(run), LIGHT_FRAMES).failing;
    run->used.decodes += LIGHT_FRAMES;
    *decodes_left -= LIGHT_FRAMES;
    return arena_finish(&memory, POLARCONS_OK);
}

/* A pilot that reaches the floor may have missed a way to fail, so up to `pilots` pilots are
 * tried. */
static polarcons_status build_margin_ladder(call_state *run, const scenario *scene,
                                            ladder_order order, uint32_t pilots, ladder *kept) {
    TRY(ladder_build(run, scene, order, kept));
    for (uint32_t i = 1; i < pilots && kept->count > 0 && !ladder_reaches_failure(kept); i++) {
        ladder other;
        TRY(ladder_build(run, scene, order, &other));
        if (ladder_reaches_failure(&other) || (other.count > 0 && other.guess > kept->guess)) {
            *kept = other;
        }
    }
    return POLARCONS_OK;
}

polarcons_status rare_prepare(call_state *run, const scenario *scene, uint64_t max_decodes,
                              uint32_t pilots, rare_run *state) {
    if (rare_is_prepared(state)) {
        return POLARCONS_OK;
    }
    ladder *by_margin = &state->routes[ROUTE_MARGIN].ladder;
    ladder *by_false_pass = &state->routes[ROUTE_FALSE_PASS].ladder;
    ladder_order order = {
        .way = ROUTE_MARGIN, .max_decodes = max_decodes, .tempers = must_temper(run, scene, state)};
    state->tempers = rare_needs_no_margin(run, scene);
    TRY(guess_light(run, scene, &order.max_decodes, state));
    order.floor = NEGLIGIBLE_SHARE * state->light_guess;
    TRY(build_margin_ladder(run, scene, order, pilots, by_margin));
    if (scene->decoder->type->retries && by_margin->count > 0) {
        order.way = ROUTE_FALSE_PASS;
        order.enough = by_margin->guess + state->light_guess;
        order.most_rounds = MOST_ROUNDS;
        TRY(ladder_build(run, scene, order, by_false_pass));
        by_margin->count = by_false_pass->count > 0 ? by_margin->count : 0;
        if (scene->use == FOR_SEARCH && by_false_pass->negligible) {
            by_false_pass->count = 0;
        }
    }
    return POLARCONS_OK;
}

polarcons_status rare_prepare_undetected(call_state *run, const scenario *scene, ladder_order order,
                                         rare_run *state) {
    if (rare_is_prepared(state)) {
        return POLARCONS_OK;
    }
    TRY(guess_light(run, scene, &order.max_decodes, state));
    order.enough += state->light_guess;
    order.tempers = must_temper(run, scene, state);
    return ladder_build(run, scene, order, &state->routes[ROUTE_FALSE_PASS].ladder);
}
