#include "construct/search/refine.h"

#include "code/rate_match.h"
#include "construct/greedy/greedy.h"
#include "construct/score.h"
#include "construct/search/exchange.h"
#include "construct/search/shapes.h"

#include <math.h>

typedef struct {
    race *race;
    polarcons_code *code;
    entrant classical;  /* the best one; its code is owned here */
    polarcons_code *nr; /* the rival with 5G's sequence, where there is one */
    bool nr_started;    /* it was a starting point, not only a yardstick */
} finalists;

static polarcons_status replace(polarcons_code **kept, const polarcons_code *code) {
    polarcons_code_destroy(*kept);
    *kept = NULL;
    return code_clone(code, kept);
}

/* 5G's sequence comes with its own rate matching. */
static polarcons_shape nr_shape(polarcons_shape shape) {
    if (shape.rate_match != POLARCONS_MATCH_NONE &&
        shape.rate_match != POLARCONS_MATCH_5G_DOWNLINK) {
        shape.rate_match = POLARCONS_MATCH_5G;
    }
    return shape;
}

/* The block that the standard sends is a plain code, and may have another mother length. */
static polarcons_shape nr_rival_shape(const polarcons_code *code) {
    polarcons_shape plain = code->shape;
    plain.pac_polynomial = 0;
    plain.systematic = false;
    polarcons_shape standard = plain;
    standard.rate_match = POLARCONS_MATCH_5G;
    const bool differs = polarcons_shape_nr_use(&standard) == POLARCONS_NR_PLAIN &&
                         mother_length(&standard) != code->n;
    return differs ? standard : nr_shape(plain);
}

/* The sequence is no fair rival where 5G sends something else in its place, nor without the CRC
 * that it was made to be list decoded with. */
static bool nr_is_fair(const construction *job, const polarcons_shape *shape) {
    enum { SHORTEST_NR_CRC = 6 };
    const polarcons_nr_use use = polarcons_shape_nr_use(shape);
    const bool lacks_crc = job->decoder.kind != POLARCONS_SC && shape->crc_bits < SHORTEST_NR_CRC;
    return use == POLARCONS_NR_PLAIN || (use == POLARCONS_NR_UNUSED && !lacks_crc);
}

static polarcons_status race_starts(construction *job, const polarcons_shape *shape,
                                    bool any_pattern, finalists *c, double *bler) {
    static const polarcons_method METHODS[] = {
        POLARCONS_GA, POLARCONS_TV, POLARCONS_BHATTACHARYYA, POLARCONS_RM_POLAR, POLARCONS_5G,
        POLARCONS_PW, POLARCONS_RM};
    race *r = c->race;
    const polarcons_shape nr = nr_shape(*shape);
    c->nr_started = any_pattern || nr.rate_match == shape->rate_match;
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        const polarcons_method method = construction_hears_nothing(job) ? POLARCONS_PW : METHODS[i];
        TRY(race_add_sweep(job, r, method == POLARCONS_5G && c->nr_started ? &nr : shape, method));
    }
    uint32_t winner = 0;
    job->run.stage = "trying classical codes";
    TRY(race_run(job, r, construction_replicas(job, shape->length, 40), &winner));
    polarcons_code *kept = c->classical.code;
    c->classical = r->entrants[winner];
    c->classical.code = kept;
    TRY(replace(&c->classical.code, r->entrants[winner].code));

    if (job->run.options.effort != POLARCONS_QUICK) {
        polarcons_code *greedy = NULL;
        job->run.stage = "freezing bits";
        TRY(greedy_construct(job, shape, POLARCONS_GREEDY,
                             4 * (uint64_t)construction_replicas(job, shape->length, 4), &greedy));
        TRY(race_add(r, greedy, POLARCONS_GREEDY, NAN));
        TRY(race_run(job, r, construction_replicas(job, shape->length, 8), &winner));
    }
    *bler = standing_bler(&r->standings[winner]);
    job->unresolved_bits = *bler > 0 ? 0 : c->classical.code->n - code_dimension(c->classical.code);
    TRY(replace(&c->code, r->entrants[winner].code));
    race_clear(r);
    return POLARCONS_OK;
}

static polarcons_status search(construction *job, polarcons_shape shape, finalists *c) {
    const bool any_pattern = shape.rate_match == POLARCONS_MATCH_AUTO;
    const bool any_crc = job->run.options.search_crc;
    const uint32_t least_crc_bits = shape.crc_bits;
    job->run.choosing = true;
    if (any_crc && any_pattern) {
        /* A typical CRC stands in while the pattern is chosen. */
        shape.crc_bits = MIN(6, shape.length - shape.message_bits);
        shape.crc_polynomial = 0x21U & ((1U << shape.crc_bits) - 1);
    }
    job->run.stage = "choosing the rate matching";
    TRY(choose_pattern(job, c->race, &shape));
    if (any_crc) {
        job->run.stage = "choosing the CRC";
        shape.crc_bits = least_crc_bits;
        TRY(choose_crc(job, c->race, &shape));
    }
    double bler = 0;
    TRY(race_starts(job, &shape, any_pattern, c, &bler));
    if (bler == 0 || bler > 0.999 || construction_hears_nothing(job)) {
        return replace(&c->code, c->classical.code);
    }
    job->run.stage = "exchanging bits";
    for (uint32_t pass = 0; pass < (any_crc && shape.crc_bits > 1 ? 2U : 1U); pass++) {
        if (pass > 0) {
            TRY(choose_polynomial(job, c->race, c->code, &bler));
        }
        TRY(construction_follow(job, bler));
        bler = construction_has_target(job) ? job->run.options.target_bler : bler;
        TRY(exchange_improve(job, c->code, &bler));
    }
    return POLARCONS_OK;
}

/* The very same code needs no samples to tell that it is neither better nor worse. */
static polarcons_status compare_with(construction *job, const finalists *c,
                                     const polarcons_code *rival, const polarcons_bler *own,
                                     comparison *result) {
    if (rival != NULL && own->bler > 0 && codes_equal(rival, c->code)) {
        *result = (comparison){.bler = own->bler};
        return POLARCONS_OK;
    }
    /* A flip set says nothing about the bits of another mother code. */
    const uint8_t *flip_set = job->decoder.flip_set;
    job->decoder.flip_set = rival != NULL && rival->n == c->code->n ? flip_set : NULL;
    const polarcons_status status = score_rival(job, rival, own, result);
    job->decoder.flip_set = flip_set;
    return status;
}

/* Whether the rival with 5G's sequence is also a code of the kind that was asked for. */
static bool nr_may_be_chosen(const construction *job, const finalists *c) {
    const polarcons_shape asked = nr_shape(c->code->shape);
    return c->nr_started && c->nr != NULL && c->nr->shape.rate_match == asked.rate_match &&
           asked.pac_polynomial == 0 && !asked.systematic &&
           (job->decoder.flip_set == NULL || c->nr->n == c->code->n);
}

static polarcons_status judge(construction *job, finalists *c, polarcons_report *report,
                              polarcons_bler *estimate) {
    const polarcons_shape shape = nr_rival_shape(c->code);
    polarcons_code_destroy(c->nr);
    c->nr = NULL;
    const polarcons_status made = construction_classical(job, &shape, POLARCONS_5G, NULL, &c->nr);
    TRY(made == POLARCONS_NO_MEMORY ? made : POLARCONS_OK);
    comparison classical;
    comparison nr;
    /* A starting point that proves better takes over, and is scored afresh. */
    for (uint32_t attempt = 0;; attempt++) {
        TRY(score_code(job, c->code, report, estimate));
        TRY(compare_with(job, c, c->classical.code, estimate, &classical));
        nr = classical;
        if (c->nr == NULL || !codes_equal(c->nr, c->classical.code)) {
            TRY(compare_with(job, c, c->nr, estimate, &nr));
        }
        if (nr_may_be_chosen(job, c) && nr.bler < classical.bler) {
            /* The race was too short to tell them apart. */
            TRY(replace(&c->classical.code, c->nr));
            c->classical.method = POLARCONS_5G;
            c->classical.design_point = NAN;
            classical = nr;
        }
        if (!classical.better || attempt == 2) {
            break;
        }
        TRY(replace(&c->code, c->classical.code));
    }
    if (!nr_is_fair(job, &shape) && !nr.better) {
        nr = NO_COMPARISON;
    }
    report->loses_to_nr = nr.better;
    report->loses_to_classical = classical.better;
    report->nr_bler = nr.bler;
    report->nr_gain_db = nr.gain_db;
    report->nr_gain_margin_db = nr.gain_margin_db;
    report->beats_nr = nr.beaten;
    report->classical_bler = classical.bler;
    report->classical_gain_db = classical.gain_db;
    report->classical_gain_margin_db = classical.gain_margin_db;
    report->beats_classical = classical.beaten;
    report->classical_method = c->classical.method;
    report->classical_design_point = c->classical.design_point;
    return POLARCONS_OK;
}

static polarcons_status refine_in(construction *job, polarcons_shape shape, finalists *c,
                                  polarcons_report *report, polarcons_bler *estimate) {
    const double limit = job->run.options.max_undetected;
    for (;;) {
        TRY(search(job, shape, c));
        report->design_point = job->channel->kind != POLARCONS_TABLE ? job->channel->point : NAN;
        TRY(judge(job, c, report, estimate));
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

polarcons_status refine_construct(construction *job, const polarcons_shape *shape,
                                  polarcons_code **code, polarcons_report *report,
                                  polarcons_bler *estimate) {
    finalists c = {.race = race_create()};
    const polarcons_status status =
        c.race != NULL ? refine_in(job, *shape, &c, report, estimate) : POLARCONS_NO_MEMORY;
    race_destroy(c.race);
    polarcons_code_destroy(c.classical.code);
    polarcons_code_destroy(c.nr);
    *code = c.code;
    return status;
}
