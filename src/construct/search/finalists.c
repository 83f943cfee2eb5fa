#include "construct/search/finalists.h"

#include "construct/construction.h"
#include "construct/search/rivals.h"

polarcons_status finalist_replace(polarcons_code **kept, const polarcons_code *code) {
    polarcons_code_destroy(*kept);
    *kept = NULL;
    return code_clone(code, kept);
}

/* The very same code needs no samples to tell that it is neither better nor worse. */
static polarcons_status compare_with(construction *job, const finalists *c,
                                     const polarcons_code *rival, bool fair,
                                     const polarcons_bler *own, comparison *result) {
    if (estimate_is_bound(own)) {
        /* If our BLER is only a bound, no gain can be computed. */
        *result = NO_COMPARISON;
        return POLARCONS_OK;
    }
    if (rival != NULL && own->bler > 0 && codes_equal(rival, c->code)) {
        *result = (comparison){.bler = own->bler};
        return POLARCONS_OK;
    }
    /* A flip set says nothing about the bits of another mother code. */
    const uint8_t *flip_set = job->decoder.settings.flip_set;
    job->decoder.settings.flip_set =
        rival != NULL && rival->coding.n == c->code->coding.n ? flip_set : NULL;
    const polarcons_status status = rival_score(job, rival, fair, own, result);
    job->decoder.settings.flip_set = flip_set;
    return status;
}

/* Whether the rival with 5G's sequence is also a code of the kind that was asked for. */
static bool nr_may_be_chosen(const construction *job, const finalists *c) {
    const polarcons_shape asked = rival_nr_shape(c->code->shape);
    return c->nr_started && c->nr != NULL && c->nr->shape.nr == POLARCONS_CHAIN_NONE &&
           construction_allows(job, c->nr) && c->nr->shape.rate_match == asked.rate_match &&
           c->nr->shape.interleaver == asked.interleaver && asked.pac_polynomial == 0 &&
           !asked.systematic &&
           (job->decoder.settings.flip_set == NULL || c->nr->coding.n == c->code->coding.n);
}

typedef struct {
    comparison classical, nr, plain;
} verdicts;

/* The races may have been too short to rank the rivals. If 5G's code proves better than the
 * classical rival, it becomes the classical rival. The classical rival replaces the plain rival in
 * the same way. */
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
    report->plain_crc_polynomial = c->plain != NULL ? c->plain->shape.crc_polynomial : 0;
    report->classical_crc_bits = c->classical.code->shape.crc_bits;
    report->classical_crc_polynomial = c->classical.code->shape.crc_polynomial;
}

static polarcons_status count_nodes(const construction *job, const polarcons_code *rival,
                                    uint32_t *nodes) {
    *nodes = 0;
    return rival != NULL ? polarcons_code_nodes(rival, &job->run.options, nodes) : POLARCONS_OK;
}

polarcons_status finalists_judge(construction *job, finalists *c, polarcons_report *report,
                                 polarcons_bler *estimate) {
    verdicts v;
    bool nr_fair = false;
    TRY(c->polynomial_chosen ? rival_choose_crc(job, c->race, c->classical.code) : POLARCONS_OK);
    for (uint32_t attempt = 0;; attempt++) {
        polarcons_shape shape;
        const bool any_polynomial = c->polynomial_chosen && c->code->shape.crc_bits > 0;
        TRY(rival_nr_choose(job, c->race, c->code, any_polynomial, &shape));
        report->nr_crc_bits = shape.crc_bits;
        report->nr_crc_polynomial = shape.crc_polynomial;
        polarcons_code_destroy(c->nr);
        TRY(rival_nr_create(job, &shape, &c->nr));
        nr_fair = rival_nr_is_fair(job, &shape);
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
    TRY(count_nodes(job, c->nr, &report->nr_nodes));
    TRY(count_nodes(job, c->plain, &report->plain_nodes));
    return count_nodes(job, c->classical.code, &report->classical_nodes);
}
