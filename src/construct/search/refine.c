#include "construct/search/refine.h"

#include "code/rate_match.h"
#include "construct/greedy/greedy.h"
#include "construct/score.h"
#include "construct/search/exchange.h"
#include "construct/search/shapes.h"

#include <math.h>

typedef struct {
    field *field;
    polarcons_code *code;
    entrant classical;  /* the best one; its code is owned here */
    polarcons_code *nr; /* 5G's code, where there is one */
    bool nr_started;    /* it was a starting point, not only a yardstick */
} contest;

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

/* The block that the standard sends may have another mother length than the caller's shape. */
static polarcons_shape nr_rival_shape(const polarcons_code *code) {
    polarcons_shape standard = code->shape;
    standard.rate_match = POLARCONS_MATCH_5G;
    const bool differs = polarcons_shape_nr_use(&standard) == POLARCONS_NR_PLAIN &&
                         mother_length(&standard) != code->n;
    return differs ? standard : nr_shape(code->shape);
}

/* The sequence is no fair rival where 5G sends something else in its place, nor without the CRC
 * that it was made to be list decoded with. */
static bool nr_is_fair(const design *d, const polarcons_shape *shape) {
    enum { SHORTEST_NR_CRC = 6 };
    const polarcons_nr_use use = polarcons_shape_nr_use(shape);
    const bool lacks_crc = d->decoder.kind != POLARCONS_SC && shape->crc_bits < SHORTEST_NR_CRC;
    return use == POLARCONS_NR_PLAIN || (use == POLARCONS_NR_UNUSED && !lacks_crc);
}

static polarcons_status race_starts(design *d, const polarcons_shape *shape, bool any_pattern,
                                    contest *c, double *bler) {
    static const polarcons_method METHODS[] = {
        POLARCONS_GA, POLARCONS_TV, POLARCONS_BHATTACHARYYA, POLARCONS_RM_POLAR, POLARCONS_5G,
        POLARCONS_PW, POLARCONS_RM};
    field *f = c->field;
    const polarcons_shape nr = nr_shape(*shape);
    c->nr_started = any_pattern || nr.rate_match == shape->rate_match;
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        const polarcons_method method = design_hears_nothing(d) ? POLARCONS_PW : METHODS[i];
        TRY(field_add_sweep(d, f, method == POLARCONS_5G && c->nr_started ? &nr : shape, method));
    }
    uint32_t winner = 0;
    d->run.stage = "trying classical codes";
    TRY(field_race(d, f, design_replicas(d, shape->length, 40), &winner));
    polarcons_code *kept = c->classical.code;
    c->classical = f->entrants[winner];
    c->classical.code = kept;
    TRY(replace(&c->classical.code, f->entrants[winner].code));

    if (d->run.options.effort != POLARCONS_QUICK) {
        polarcons_code *greedy = NULL;
        d->run.stage = "freezing bits";
        TRY(greedy_construct(d, shape, POLARCONS_GREEDY,
                             4 * (uint64_t)design_replicas(d, shape->length, 4), &greedy));
        TRY(field_add(f, greedy, POLARCONS_GREEDY, NAN));
        TRY(field_race(d, f, design_replicas(d, shape->length, 8), &winner));
    }
    *bler = standing_bler(&f->standings[winner]);
    d->unresolved_bits = *bler > 0 ? 0 : c->classical.code->n - code_dimension(c->classical.code);
    TRY(replace(&c->code, f->entrants[winner].code));
    field_clear(f);
    return POLARCONS_OK;
}

static polarcons_status search(design *d, polarcons_shape shape, contest *c) {
    const bool any_pattern = shape.rate_match == POLARCONS_MATCH_AUTO;
    const bool any_crc = d->run.options.search_crc;
    const uint32_t least_crc_bits = shape.crc_bits;
    if (any_crc && any_pattern) {
        /* A typical CRC stands in while the pattern is chosen. */
        shape.crc_bits = MIN(6, shape.length - shape.message_bits);
        shape.crc_polynomial = 0x21U & ((1U << shape.crc_bits) - 1);
    }
    d->run.stage = "choosing the rate matching";
    TRY(choose_pattern(d, c->field, &shape));
    if (any_crc) {
        d->run.stage = "choosing the CRC";
        shape.crc_bits = least_crc_bits;
        TRY(choose_crc(d, c->field, &shape));
    }
    double bler = 0;
    TRY(race_starts(d, &shape, any_pattern, c, &bler));
    if (bler == 0 || bler > 0.999 || design_hears_nothing(d)) {
        return replace(&c->code, c->classical.code);
    }
    d->run.stage = "exchanging bits";
    for (uint32_t pass = 0; pass < (any_crc && shape.crc_bits > 1 ? 2U : 1U); pass++) {
        if (pass > 0) {
            TRY(choose_polynomial(d, c->field, c->code, &bler));
        }
        TRY(design_follow(d, bler));
        bler = design_has_target(d) ? d->run.options.target_bler : bler;
        TRY(exchange_improve(d, c->code, &bler));
    }
    return POLARCONS_OK;
}

/* The very same code needs no samples to tell that it is neither better nor worse. */
static polarcons_status compare_with(design *d, const contest *c, const polarcons_code *rival,
                                     const polarcons_bler *own, comparison *result) {
    if (rival != NULL && own->bler > 0 && codes_equal(rival, c->code)) {
        *result = (comparison){.bler = own->bler};
        return POLARCONS_OK;
    }
    /* A flip set says nothing about the bits of another mother code. */
    const uint8_t *flip_set = d->decoder.flip_set;
    d->decoder.flip_set = rival != NULL && rival->n == c->code->n ? flip_set : NULL;
    const polarcons_status status = score_rival(d, rival, own, result);
    d->decoder.flip_set = flip_set;
    return status;
}

static polarcons_status judge(design *d, contest *c, polarcons_report *report,
                              polarcons_bler *estimate) {
    const polarcons_shape shape = nr_rival_shape(c->code);
    polarcons_code_destroy(c->nr);
    c->nr = NULL;
    const polarcons_status made = design_classical(d, &shape, POLARCONS_5G, NULL, &c->nr);
    TRY(made == POLARCONS_NO_MEMORY ? made : POLARCONS_OK);
    comparison classical;
    comparison nr;
    /* A starting point that proves better takes over, and is scored afresh. */
    for (uint32_t attempt = 0;; attempt++) {
        TRY(score_code(d, c->code, report, estimate));
        TRY(compare_with(d, c, c->classical.code, estimate, &classical));
        nr = classical;
        if (c->nr == NULL || !codes_equal(c->nr, c->classical.code)) {
            TRY(compare_with(d, c, c->nr, estimate, &nr));
        }
        const bool eligible =
            c->nr_started && (shape.rate_match == nr_shape(c->code->shape).rate_match) &&
            (d->decoder.flip_set == NULL || c->nr == NULL || c->nr->n == c->code->n);
        if (eligible && nr.bler < classical.bler) {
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
    if (!nr_is_fair(d, &shape) && !nr.better) {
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

static polarcons_status refine_in(design *d, polarcons_shape shape, contest *c,
                                  polarcons_report *report, polarcons_bler *estimate) {
    const double limit = d->run.options.max_undetected;
    for (;;) {
        TRY(search(d, shape, c));
        report->design_point = d->channel->kind != POLARCONS_TABLE ? d->channel->point : NAN;
        TRY(judge(d, c, report, estimate));
        if (!d->run.options.search_crc || limit == 0 || estimate->undetected <= limit) {
            return POLARCONS_OK;
        }
        /* The measured rate overrules the bound that chose the CRC. */
        shape.crc_bits = c->code->shape.crc_bits + 1 + (uint32_t)log2(estimate->undetected / limit);
        if (shape.crc_bits > MIN(32, shape.length - shape.message_bits)) {
            return POLARCONS_UNREACHABLE;
        }
    }
}

polarcons_status refine_construct(design *d, const polarcons_shape *shape, polarcons_code **code,
                                  polarcons_report *report, polarcons_bler *estimate) {
    contest c = {.field = field_create()};
    const polarcons_status status =
        c.field != NULL ? refine_in(d, *shape, &c, report, estimate) : POLARCONS_NO_MEMORY;
    field_destroy(c.field);
    polarcons_code_destroy(c.classical.code);
    polarcons_code_destroy(c.nr);
    *code = c.code;
    return status;
}
