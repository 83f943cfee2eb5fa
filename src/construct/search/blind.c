/* A decoder without a margin is sampled by tempering, which is too slow for a long climb. The
 * search therefore starts from codes designed for SC and list decoders. Such a decoder may also
 * fail on a frame that it decodes with a supercode, so a bank cannot be trusted to judge swaps. A
 * bank only nominates a mask, which must then win on fresh samples. */
#include "construct/search/blind.h"

#include "construct/construction.h"
#include "construct/search/exchange.h"
#include "construct/search/proxy.h"
#include "construct/search/refine.h"

#include <math.h>

/* A challenger must beat the favoured code by this many standard errors. The favoured code is first
 * the design for the proxy, and later the best code so far. */
static const double CHALLENGE = 1;
/* If the winner's ln BLER is further than this from the target, the channel moves to where the
 * winner meets the target, and the winner is sampled again. */
static const double OFF_TARGET = 1;

static polarcons_status enter_design(construction *job, finalists *c, uint32_t list_size) {
    const bool nearest = list_size == c->proxy;
    const proxy_turn turn = proxy_begin(job, list_size);
    polarcons_options *options = &job->run.options;
    options->search_crc = options->search_parity = false;
    options->effort = nearest ? options->effort : POLARCONS_QUICK;
    polarcons_code *code = NULL;
    const polarcons_status status =
        proxy_end(job, &turn, refine_search(job, &c->code->shape, &code));
    if (status != POLARCONS_OK) {
        polarcons_code_destroy(code);
        return status == POLARCONS_UNREACHABLE ? POLARCONS_OK : status;
    }
    return race_add_at_odds(c->race, code, nearest ? 0 : CHALLENGE);
}

static polarcons_status enter_starts(construction *job, finalists *c) {
    TRY(proxy_choose(job, c->code, &c->proxy));
    TRY(enter_design(job, c, c->proxy));
    for (uint32_t size = 1; job->run.options.effort != POLARCONS_QUICK && size <= LONGEST_PROXY;
         size *= 2) {
        const bool wanted =
            size != c->proxy && (size == 1 || size == c->proxy / 2 || size == 2 * c->proxy);
        TRY(wanted ? enter_design(job, c, size) : POLARCONS_OK);
    }
    polarcons_code *classical = NULL;
    TRY(code_clone(c->code, &classical));
    return race_add_at_odds(c->race, classical, CHALLENGE);
}

polarcons_status blind_settle(construction *job, finalists *c, double replicas, double *bler) {
    race *r = c->race;
    uint32_t winner = 0;
    job->run.activity = "comparing designs";
    TRY(race_run(job, r, budget_replicas(job, c->code->coding.n, replicas), &winner));
    TRY(finalist_replace(&c->code, r->entrants[winner].code));
    *bler = race_bler(r, winner);
    race_keep_only(r, winner);
    const double target = job->run.options.target_bler;
    if (construction_has_target(job) && *bler > 0 && fabs(log(*bler / target)) > OFF_TARGET) {
        TRY(construction_follow(job, *bler));
        r->standings[0] = (standing){0};
        *bler = target;
    }
    return POLARCONS_OK;
}

/* Enters the result of one round of swaps in the race. The target is switched off meanwhile, so
 * that the channel stays at the point where the current best code was sampled. */
static polarcons_status nominate(construction *job, finalists *c, double bler) {
    const double target = job->run.options.target_bler;
    polarcons_code *code = NULL;
    TRY(code_clone(c->code, &code));
    arena memory = {0};
    draft *d = draft_create(code, &memory);
    job->run.activity = "exchanging bits";
    job->run.options.target_bler = 0;
    const polarcons_status status =
        d != NULL ? exchange_improve(job, code, d, &(exchange_order){.bler = bler})
                  : POLARCONS_NO_MEMORY;
    job->run.options.target_bler = target;
    if (arena_finish(&memory, status) != POLARCONS_OK) {
        polarcons_code_destroy(code);
        return status;
    }
    return race_add_at_odds(c->race, code, CHALLENGE);
}

polarcons_status blind_improve(construction *job, finalists *c, double *bler) {
    TRY(construction_follow(job, *bler));
    TRY(enter_starts(job, c));
    TRY(blind_settle(job, c, 24, bler));
    for (uint32_t trials = (uint32_t)round(2 * budget_effort(job)); trials > 0 && *bler > 0;
         trials--) {
        TRY(nominate(job, c, *bler));
        TRY(blind_settle(job, c, 16, bler));
    }
    return blind_finish(job, c, bler);
}

polarcons_status blind_finish(construction *job, finalists *c, double *bler) {
    race_clear(c->race);
    TRY(construction_follow(job, *bler));
    *bler = construction_has_target(job) ? job->run.options.target_bler : *bler;
    return POLARCONS_OK;
}
