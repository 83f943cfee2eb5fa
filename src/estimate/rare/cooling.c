/* Plans the rungs of tempering. Below the top, each rung holds the failing frames, under milder
 * noise than the rung before. */
#include "estimate/rare/pilot.h"

#include "estimate/rare/heat.h"

#include <math.h>

static const double GREATEST_HEAT = 12;
/* Cooling starts at the lowest heat at which a chain meets about this many failures on the top
 * rung. A kind of failure that chains cannot reach from the other kinds enters only through the top
 * rung's independent frames. Its share of the failures is larger in milder noise, so a low heat is
 * best. */
static const double HITS_A_CHAIN = 1.6;
/* Bounds on the share of its noise that a chain replaces on a rung (pilot.stirred). A rung gets up
 * to MOST_EXTENSION times its usual rounds to reach WELL_STIRRED. Below HARDLY_STIRRED, its chains
 * count as stuck. */
static const double WELL_STIRRED = 0.4;
static const double HARDLY_STIRRED = 0.1;
enum { MOST_EXTENSION = 4 };
/* The audit (see ladder.h) uses the heat of the first rung whose probability is below this. */
static const double AUDITED = 1e-6;

/* One kind of failure gives way to another as the noise falls, and the chains need time to follow.
 * For a list at N = 256, four times the chains with a quarter of the steps give four times the
 * variance. So longer frames get fewer and longer chains. */
static uint16_t usual_rounds(uint32_t length) {
    return (uint16_t)fmax(1, round(10 * pow(length / 256.0, 0.75)));
}

static uint32_t chains_for(uint32_t rounds) {
    return REPLICA_CHAINS >> (MIN(rounds, 8) / 4);
}

/* Runs the rung `now`, and restarts the chains for `next`. `ratio` receives the probability of
 * `next` divided by that of `now`. If too few decodes are left, it empties the ladder instead. */
static polarcons_status pass_on(pilot *p, rung *now, const rung *next, ladder *result,
                                double *ratio) {
    if (pilot_cost(p, now) > p->decodes_left) {
        result->count = 0;
        return POLARCONS_OK;
    }
    TRY(pilot_run(p, now, next));
    *ratio = chains_resample(p->scenario, p->run->unit.lanes, &p->chains, p->stream) /
             (p->chains.size * CHAIN_STEPS * now->rounds);
    return POLARCONS_OK;
}

/* Finds the top rung's heat by short runs. A result above GREATEST_HEAT means that no heat made
 * failures common enough. */
static polarcons_status find_heat(pilot *p, uint32_t rounds, rung *next, ladder *result,
                                  double *heat) {
    const llr_map *map = &p->scenario->channel->map;
    const double wanted = HITS_A_CHAIN / (CHAIN_STEPS * rounds);
    rung *top = &result->rungs[0];
    top->rounds = (uint16_t)((rounds + 7) / 8);
    for (*heat = 0; *heat <= GREATEST_HEAT;) {
        top->law = next->law = heated(map, *heat);
        TRY(pass_on(p, top, next, result, &result->guess));
        if (result->count == 0 || result->guess * (1 + *heat * *heat) >= wanted) {
            break;
        }
        const double step = heat_step(map, scenario_layout(p->scenario).normals, *heat);
        *heat += fmax(step, result->guess > 0 ? 0 : 0.05 + *heat / 8);
    }
    return POLARCONS_OK;
}

static polarcons_status cool(pilot *p, uint32_t rounds, double heat, ladder *result) {
    const llr_map *map = &p->scenario->channel->map;
    const bool audits = p->scenario->use == FOR_REPORT && !p->scenario->decoder->type->has_margin;
    const double least_step = heat / (MAX_RUNGS * 0.75);
    while (heat > 0 && result->guess > result->floor && result->count > 0) {
        rung *now = &result->rungs[result->count - 1];
        rung *next = &result->rungs[result->count++];
        heat = fmax(
            0, heat - fmax(heat_step(map, scenario_layout(p->scenario).normals, heat), least_step));
        *next = *now;
        next->law = heated(map, heat);
        double ratio = 1;
        TRY(pass_on(p, now, next, result, &ratio));
        const double stirred_a_round = p->stirred / now->rounds;
        next->rounds = now->rounds =
            (uint16_t)fmax(rounds, fmin(WELL_STIRRED / stirred_a_round, MOST_EXTENSION * rounds));
        if (stirred_a_round * now->rounds < HARDLY_STIRRED && result->stuck == 0) {
            result->stuck = result->guess;
        }
        result->guess *= ratio;
        memcpy(next->step, now->step, sizeof next->step);
        if (audits && result->audit.rounds == 0 && (result->guess < AUDITED || heat == 0)) {
            result->audit = result->rungs[0];
            result->audit.law = next->law;
            result->audit_guess = result->guess;
        }
    }
    return POLARCONS_OK;
}

polarcons_status cooling_plan(pilot *p, distance bound, ladder *result) {
    const ladder untempered = *result;
    uint16_t rounds = usual_rounds(scenario_length(p->scenario));
    if (bound == 0) {
        result->chains = chains_for(rounds) >> (p->run->options.effort == POLARCONS_QUICK);
        p->chains.size = MIN(PILOT_CHAINS, result->chains);
    } else {
        /* A search for false passes follows, and needs all the chains. */
        rounds = (uint16_t)((rounds * chains_for(rounds) + REPLICA_CHAINS - 1) / REPLICA_CHAINS);
    }
    rung *top = &result->rungs[0];
    top->tempered = true;
    top->smoothed = false;
    rung failing = *top;
    failing.bound = bound;
    failing.rounds = rounds;
    double heat = 0;
    TRY(find_heat(p, rounds, &failing, result, &heat));
    if (heat > GREATEST_HEAT) {
        const double unseen = UNSEEN_EVENTS / (double)pilot_cost(p, top);
        *result = untempered;
        result->guess = p->scenario->decoder->type->has_margin ? 1 : unseen;
        p->chains.size = PILOT_CHAINS;
        return POLARCONS_OK;
    }
    if (result->count > 0 && top->rounds < rounds) {
        top->rounds = rounds;
        TRY(pass_on(p, top, &failing, result, &result->guess));
    }
    if (result->count > 0) {
        result->rungs[result->count++] = failing;
        TRY(cool(p, rounds, heat, result));
    }
    if (result->count > 0) {
        rung *last = &result->rungs[result->count - 1];
        last->rounds = 1;
        if (ladder_reaches_failure(result)) {
            /* The last rung is repeated. The first copy counts the kinds of failure without
             * weights, and the second supplies frames to an observer. */
            result->rungs[result->count] = *last;
            result->rungs[result->count++].rounds = (uint16_t)((rounds + 3) / 4);
        }
    }
    return POLARCONS_OK;
}
