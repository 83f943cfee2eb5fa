#include "construct/search/refine.h"

#include "code/coding.h"
#include "construct/construction.h"
#include "construct/greedy/greedy.h"
#include "construct/search/blind.h"
#include "construct/search/exchange.h"
#include "construct/search/finalists.h"
#include "construct/search/parity.h"
#include "construct/search/proxy.h"
#include "construct/search/rivals.h"
#include "construct/search/shapes.h"
#include "construct/search/symmetric.h"

#include <math.h>

/* Before a search with parity bits, the plain search only supplies a start and a rival, so it can
 * be brief. With search_crc it runs in full, because only the plain search chooses a CRC. */
static bool plain_is_brief(const construction *job) {
    return parity_is_wanted(job) && !job->run.options.search_crc;
}

static polarcons_status race_starts(construction *job, const polarcons_shape *shape,
                                    bool any_pattern, finalists *c, double *bler) {
    static const polarcons_method METHODS[] = {
        POLARCONS_GA, POLARCONS_TV, POLARCONS_BHATTACHARYYA, POLARCONS_RM_POLAR, POLARCONS_5G,
        POLARCONS_PW, POLARCONS_RM};
    race *r = c->race;
    const polarcons_shape nr = rival_nr_shape(*shape);
    c->nr_started =
        method_suits(POLARCONS_5G, shape) && (any_pattern || nr.rate_match == shape->rate_match);
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        const polarcons_method method = construction_hears_nothing(job) ? POLARCONS_PW : METHODS[i];
        if (method_suits(METHODS[i], shape)) {
            TRY(race_add_sweep(job, r, method == POLARCONS_5G && c->nr_started ? &nr : shape,
                               method));
        }
    }
    uint32_t winner = 0;
    job->run.activity = "trying classical codes";
    TRY(race_run(job, r, budget_replicas(job, shape->length, construction_is_blind(job) ? 16 : 24),
                 &winner));
    polarcons_code *kept = c->classical.code;
    c->classical = r->entrants[winner];
    c->classical.code = kept;
    TRY(finalist_replace(&c->classical.code, r->entrants[winner].code));

    if (job->run.options.effort != POLARCONS_QUICK && !plain_is_brief(job) &&
        !construction_is_blind(job)) {
        polarcons_code *greedy = NULL;
        job->run.activity = "freezing bits";
        TRY(greedy_construct(job, shape, POLARCONS_GREEDY,
                             4 * (uint64_t)budget_replicas(job, shape->length, 4), &greedy));
        if (construction_allows(job, greedy)) {
            TRY(race_add(r, greedy, POLARCONS_GREEDY, NAN));
        } else {
            polarcons_code_destroy(greedy);
        }
        TRY(race_run(job, r, budget_replicas(job, shape->length, 8), &winner));
    }
    *bler = race_bler(r, winner);
    job->unresolved_bits =
        *bler > 0 ? 0 : c->classical.code->coding.n - code_dimension(c->classical.code);
    TRY(finalist_replace(&c->code, r->entrants[winner].code));
    race_clear(r);
    return POLARCONS_OK;
}

static polarcons_status improve_mask(construction *job, polarcons_code *code, double *bler) {
    bool far = false;
    TRY(construction_follow_code(job, code, *bler, &far));
    exchange_order order = {.bler =
                                construction_has_target(job) ? job->run.options.target_bler : *bler,
                            .brief = plain_is_brief(job)};
    if (decoder_always_lists(job->decoder.type) && job->decoder.settings.list_size > 1) {
        TRY(prices_true_share(job, code, order.bler, &order.share));
    }
    arena memory = {0};
    draft *d = draft_create(code, &memory);
    TRY(arena_finish(&memory,
                     d != NULL ? exchange_improve(job, code, d, &order) : POLARCONS_NO_MEMORY));
    *bler = order.bler;
    return POLARCONS_OK;
}

/* The code with parity bits must beat the plain one, and its own bare mask. */
static polarcons_status race_against_plain(construction *job, finalists *c) {
    race *r = c->race;
    const polarcons_code *codes[] = {c->plain, c->code, c->code};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        polarcons_code *code = NULL;
        TRY(code_clone(codes[i], &code));
        if (i == 1) {
            parity_clear(&code->coding);
        }
        TRY(race_add(r, code, POLARCONS_REFINED, NAN));
    }
    entrant *last = &r->entrants[r->count - 1];
    last->handicap = coding_has_parity(&last->code->coding) ? 1 : last->handicap;
    uint32_t winner = 0;
    TRY(race_run(job, r, budget_replicas(job, c->code->coding.n, 32), &winner));
    const bool bare_is_better = r->count > 2 && race_bler(r, 1) < race_bler(r, 0);
    const polarcons_code *won = r->entrants[winner].code;
    TRY(finalist_replace(&c->code, won));
    TRY(finalist_replace(&c->plain,
                         coding_has_parity(&won->coding) ? r->entrants[bare_is_better].code : won));
    race_clear(r);
    return POLARCONS_OK;
}

/* Parity bits can do all that a CRC does for a list decoder. A CRC that was chosen only to lower
 * the BLER is therefore dropped. */
static polarcons_status add_parity(construction *job, finalists *c, double bler) {
    const polarcons_options *options = &job->run.options;
    polarcons_shape shape = c->code->shape;
    if (options->search_crc && options->max_undetected == 0 && !job->decoder.type->retries) {
        shape.crc_bits = shape.crc_polynomial = 0;
    }
    c->plain = c->code;
    c->code = NULL;
    if (construction_is_blind(job)) {
        const proxy_turn turn = proxy_begin(job, c->proxy);
        TRY(proxy_end(job, &turn, parity_search(job, c->race, &shape, c->plain, bler, &c->code)));
    } else {
        TRY(parity_search(job, c->race, &shape, c->plain, bler, &c->code));
    }
    job->run.activity = "comparing with plain codes";
    return race_against_plain(job, c);
}

static polarcons_status search(construction *job, polarcons_shape shape, finalists *c) {
    const bool any_pattern = shape.rate_match == POLARCONS_MATCH_AUTO;
    const bool any_crc = job->run.options.search_crc;
    const uint32_t least_crc_bits = shape.crc_bits;
    polarcons_code_destroy(c->plain);
    c->plain = NULL;
    c->polynomial_chosen = false;
    if (any_crc && any_pattern) {
        /* A typical CRC stands in while the pattern is chosen. */
        shape.crc_bits = MIN(6, shape.length - shape.message_bits);
        shape.crc_polynomial = 0x21U & ((1U << shape.crc_bits) - 1);
    }
    job->run.activity = "choosing the rate matching";
    TRY(choose_pattern(job, c->race, &shape));
    if (any_crc) {
        job->run.activity = "choosing the CRC";
        shape.crc_bits = least_crc_bits;
        TRY(choose_crc(job, c->race, &shape));
    }
    double bler = 0;
    TRY(race_starts(job, &shape, any_pattern, c, &bler));
    if (bler == 0 || bler > 0.999 || construction_hears_nothing(job)) {
        return finalist_replace(&c->code, c->classical.code);
    }
    job->run.activity = "exchanging bits";
    for (uint32_t pass = 0; pass < (any_crc && shape.crc_bits > 1 ? 2U : 1U); pass++) {
        if (pass > 0) {
            TRY(choose_polynomial(job, c->race, c->code, &bler));
            c->polynomial_chosen = true;
        }
        if (!construction_is_blind(job)) {
            TRY(improve_mask(job, c->code, &bler));
        } else if (pass == 0) {
            TRY((job->decoder.type->permutes ? symmetric_improve : blind_improve)(job, c, &bler));
        }
    }
    const bool lists_blindly = job->run.options.search_parity && c->proxy > 1;
    return parity_is_wanted(job) || lists_blindly ? add_parity(job, c, bler) : POLARCONS_OK;
}

static polarcons_status refine_in(construction *job, polarcons_shape shape, finalists *c,
                                  polarcons_report *report, polarcons_bler *estimate) {
    const double limit = job->run.options.max_undetected;
    for (;;) {
        TRY(search(job, shape, c));
        report->design_point = job->channel->point;
        TRY(finalists_judge(job, c, report, estimate));
        if (!job->run.options.search_crc || limit == 0 || estimate->undetected <= limit) {
            return POLARCONS_OK;
        }
        /* The measured rate overrules the bound that chose the CRC. */
        shape.crc_bits = c->code->shape.crc_bits + 1 + (uint32_t)log2(estimate->undetected / limit);
        if (shape.crc_bits > MIN(32, shape.length - shape.message_bits)) {
            return POLARCONS_UNREACHABLE;
        }
    }
}

static polarcons_status finish(finalists *c, polarcons_status status, polarcons_code **code) {
    race_destroy(c->race);
    polarcons_code_destroy(c->classical.code);
    polarcons_code_destroy(c->nr);
    polarcons_code_destroy(c->plain);
    *code = c->code;
    return status;
}

polarcons_status refine_search(construction *job, const polarcons_shape *shape,
                               polarcons_code **code) {
    finalists c = {.race = race_create()};
    return finish(&c, c.race != NULL ? search(job, *shape, &c) : POLARCONS_NO_MEMORY, code);
}

polarcons_status refine_construct(construction *job, const polarcons_shape *shape,
                                  polarcons_code **code, polarcons_report *report,
                                  polarcons_bler *estimate) {
    finalists c = {.race = race_create()};
    const polarcons_status status =
        c.race != NULL ? refine_in(job, *shape, &c, report, estimate) : POLARCONS_NO_MEMORY;
    return finish(&c, status, code);
}
