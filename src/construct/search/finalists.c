#include "construct/search/finalists.h"

#include "code/rate_match.h"
#include "construct/rival.h"
#include "construct/score.h"

polarcons_status finalist_replace(polarcons_code **kept, const polarcons_code *code) {
    polarcons_code_destroy(*kept);
    *kept = NULL;
    return code_clone(code, kept);
}

polarcons_shape finalist_nr_shape(polarcons_shape shape) {
    if (shape.rate_match != POLARCONS_MATCH_NONE &&
        shape.rate_match != POLARCONS_MATCH_5G_DOWNLINK) {
        shape.rate_match = POLARCONS_MATCH_5G;
    }
    return shape;
}

/* The chain, where the standard has one. One that only reorders a plain code is taken as that code,
 * which may have another mother length. */
static polarcons_shape nr_rival_shape(const polarcons_code *code) {
    polarcons_shape plain = code->shape;
    plain.pac_polynomial = 0;
    plain.systematic = false;
    const polarcons_nr_chain chain = polarcons_shape_nr_chain(&plain);
    if (chain != POLARCONS_CHAIN_NONE && polarcons_shape_nr_use(&plain) != POLARCONS_NR_PLAIN) {
        plain.nr = chain;
        return plain;
    }
    polarcons_shape standard = plain;
    standard.rate_match = POLARCONS_MATCH_5G;
    const bool differs = polarcons_shape_nr_use(&standard) == POLARCONS_NR_PLAIN &&
                         mother_length(&standard) != code->n;
    return differs ? standard : finalist_nr_shape(plain);
}

/* The sequence is no fair rival where 5G sends something else in its place, nor without the CRC
 * that it was made to be list decoded with. */
static bool nr_is_fair(const construction *job, const polarcons_shape *shape) {
    enum { SHORTEST_NR_CRC = 6 };
    const polarcons_nr_use use = polarcons_shape_nr_use(shape);
    const bool lacks_crc = job->decoder.kind != POLARCONS_SC && shape->crc_bits < SHORTEST_NR_CRC;
    return polarcons_shape_nr_chain(shape) != POLARCONS_CHAIN_NONE ||
           (use == POLARCONS_NR_UNUSED && !lacks_crc);
}

/* The very same code needs no samples to tell that it is neither better nor worse. */
static polarcons_status compare_with(construction *job, const finalists *c,
                                     const polarcons_code *rival, bool fair,
                                     const polarcons_bler *own, comparison *result) {
    if (rival != NULL && own->bler > 0 && codes_equal(rival, c->code)) {
        *result = (comparison){.bler = own->bler};
        return POLARCONS_OK;
    }
    /* A flip set says nothing about the bits of another mother code. */
    const uint8_t *flip_set = job->decoder.flip_set;
    job->decoder.flip_set = rival != NULL && rival->n == c->code->n ? flip_set : NULL;
    const polarcons_status status = rival_score(job, rival, fair, own, result);
    job->decoder.flip_set = flip_set;
    return status;
}

/* Whether the rival with 5G's sequence is also a code of the kind that was asked for. */
static bool nr_may_be_chosen(const construction *job, const finalists *c) {
    const polarcons_shape asked = finalist_nr_shape(c->code->shape);
    return c->nr_started && c->nr != NULL && c->nr->chain.kind == POLARCONS_CHAIN_NONE &&
           c->nr->shape.rate_match == asked.rate_match && asked.pac_polynomial == 0 &&
           !asked.systematic && (job->decoder.flip_set == NULL || c->nr->n == c->code->n);
}

typedef struct {
    comparison classical, nr, plain;
} verdicts;

/* The races may have been too short to tell the rivals apart, so the better takes the other's
 * place. */
static polarcons_status compare_rivals(construction *job, finalists *c, bool nr_fair,
                                       const polarcons_bler *own, verdicts *v) {
    TRY(compare_with(job, c, c->classical.code, true, own, &v->classical));
    v->nr = v->classical;
    if (c->nr == NULL || !codes_equal(c->nr, c->classical.code)) {
        TRY(compare_with(job, c, c->nr, nr_fair, own, &v->nr));
    }
    if (nr_may_be_chosen(job, c) && v->nr.bler < v->classical.bler) {
        if (!nr_fair && isnan(v->nr.gain_db)) {
            TRY(compare_with(job, c, c->nr, true, own, &v->nr));
        }
        TRY(finalist_replace(&c->classical.code, c->nr));
        c->classical.method = POLARCONS_5G;
        c->classical.design_point = NAN;
        v->classical = v->nr;
    }
    v->plain = v->classical;
    if (c->plain == NULL || !codes_equal(c->plain, c->classical.code)) {
        TRY(compare_with(job, c, c->plain, true, own, &v->plain));
    }
    if (c->plain != NULL && v->classical.bler < v->plain.bler) {
        TRY(finalist_replace(&c->plain, c->classical.code));
        v->plain = v->classical;
    }
    return POLARCONS_OK;
}

static void report_verdicts(const finalists *c, const verdicts *v, polarcons_report *report) {
    report->nr_bler = v->nr.bler;
    report->nr_gain_db = v->nr.gain_db;
    report->nr_gain_margin_db = v->nr.gain_margin_db;
    report->beats_nr = v->nr.beaten;
    report->loses_to_nr = v->nr.better;
    report->classical_bler = v->classical.bler;
    report->classical_gain_db = v->classical.gain_db;
    report->classical_gain_margin_db = v->classical.gain_margin_db;
    report->beats_classical = v->classical.beaten;
    report->loses_to_classical = v->classical.better;
    report->classical_method = c->classical.method;
    report->classical_design_point = c->classical.design_point;
    report->plain_bler = v->plain.bler;
    report->plain_gain_db = v->plain.gain_db;
    report->plain_gain_margin_db = v->plain.gain_margin_db;
    report->beats_plain = v->plain.beaten;
    report->loses_to_plain = v->plain.better;
    report->plain_crc_bits = c->plain != NULL ? c->plain->shape.crc_bits : 0;
}

polarcons_status finalists_judge(construction *job, finalists *c, polarcons_report *report,
                                 polarcons_bler *estimate) {
    verdicts v;
    bool nr_fair = false;
    for (uint32_t attempt = 0;; attempt++) {
        const polarcons_shape shape = nr_rival_shape(c->code);
        polarcons_code_destroy(c->nr);
        c->nr = NULL;
        const polarcons_status made =
            shape.nr != POLARCONS_CHAIN_NONE
                ? polarcons_code_create(&shape, NULL, &c->nr)
                : construction_classical(job, &shape, POLARCONS_5G, NULL, &c->nr);
        TRY(made == POLARCONS_NO_MEMORY ? made : POLARCONS_OK);
        nr_fair = nr_is_fair(job, &shape);
        TRY(score_code(job, c->code, report, estimate));
        TRY(compare_rivals(job, c, nr_fair, estimate, &v));
        if (!(v.classical.better || v.plain.better) || attempt == 2) {
            break;
        }
        TRY(finalist_replace(&c->code, v.plain.better ? c->plain : c->classical.code));
    }
    if (!nr_fair && !v.nr.better) {
        v.nr = NO_COMPARISON;
    }
    report_verdicts(c, &v, report);
    return POLARCONS_OK;
}
