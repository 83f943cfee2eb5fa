/* Tempering: levels that all hold the failing frames, each under milder noise than the last. */
#include "estimate/rare/pilot.h"

#include "estimate/rare/heat.h"

#include <math.h>

static const double GREATEST_HEAT = 12;
/* The top level's independent frames are the only way in for a kind of failure that chains cannot
 * reach from the others. Its share is larger in milder noise, so cooling starts as soon as a chain
 * meets about so many failures. */
static const double HITS_A_CHAIN = 1.6;
/* See pilot.stirred. A level gets up to so many times its usual rounds to reach the first figure.
 * Below the second, its chains are stuck. */
static const double WELL_STIRRED = 0.4;
static const double HARDLY_STIRRED = 0.1;
enum { MOST_EXTENSION = 4 };
/* The audit is at the first level below this chance. */
static const double AUDITED = 1e-6;

/* One kind of failure gives way to another as the noise falls, and chains must have time to follow:
 * for a list at N = 256, a quarter of the steps on four times the chains has four times the
 * variance. So longer frames get longer chains, and fewer. */
static uint16_t usual_rounds(uint32_t length) {
    return (uint16_t)fmax(1, round(10 * pow(length / 256.0, 0.75)));
}

static uint32_t chains_for(uint32_t rounds) {
    return REPLICA_CHAINS >> (MIN(rounds, 8) / 4);
}

/* Runs a level and restarts the chains for the next; gives its chance over this one's. Without the
 * decodes for that, it empties the ladder. */
static polarcons_status pass_on(pilot *p, level *now, const level *next, ladder *result,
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

/* Short runs find the heat; one beyond GREATEST_HEAT means that no frame ever failed. */
static polarcons_status find_heat(pilot *p, uint32_t rounds, level *next, ladder *result,
                                  double *heat) {
    const llr_map *map = &p->scenario->channel->map;
    const double wanted = HITS_A_CHAIN / (CHAIN_STEPS * rounds);
    level *top = &result->levels[0];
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
    const double least_step = heat / (MAX_LEVELS * 0.75);
    while (heat > 0 && result->guess > result->floor && result->count > 0) {
        level *now = &result->levels[result->count - 1];
        level *next = &result->levels[result->count++];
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
            result->audit = result->levels[0];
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
    level *top = &result->levels[0];
    top->tempered = true;
    top->smoothed = false;
    level failing = *top;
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
        result->levels[result->count++] = failing;
        TRY(cool(p, rounds, heat, result));
    }
    if (result->count > 0) {
        level *last = &result->levels[result->count - 1];
        last->rounds = 1;
        if (ladder_reaches_failure(result)) {
            /* There the kinds of failure are counted unweighted, and here frames are collected. */
            result->levels[result->count] = *last;
            result->levels[result->count++].rounds = (uint16_t)((rounds + 3) / 4);
        }
    }
    return POLARCONS_OK;
}
