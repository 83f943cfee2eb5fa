/* polarcons_code_construct: checks the request, and hands it to its method. */
#include "construct/greedy/greedy.h"
#include "construct/score.h"
#include "construct/search/refine.h"
#include "construct/search/shapes.h"
#include "estimate/estimate.h"

#include <math.h>
#include <string.h>

static uint64_t errors_wanted(const polarcons_options *options) {
    const uint64_t by_effort[] = {[POLARCONS_QUICK] = DEFAULT_ERRORS / 4,
                                  [POLARCONS_NORMAL] = DEFAULT_ERRORS,
                                  [POLARCONS_THOROUGH] = DEFAULT_ERRORS * 5};
    return options->errors > 0 ? options->errors : by_effort[options->effort];
}

/* With a target: moves to where a plain code of this shape reaches it. */
static polarcons_status find_first_point(design *d, polarcons_shape shape) {
    const threshold_goal goal = {d->channel->kind, d->run.options.target_bler, COARSE_PRECISION,
                                 false};
    if (d->run.options.search_crc) {
        shape.crc_bits =
            MIN(decoder_retries(&d->decoder) ? 11 : 6, shape.length - shape.message_bits);
        shape.crc_polynomial = 0x621U & ((1U << shape.crc_bits) - 1);
    }
    d->run.stage = "finding the design point";
    TRY(threshold_guess(&shape, &goal, &d->at));
    /* A mask made for a point far from its own threshold is a poor guide, so try again there. */
    double moved = INFINITY;
    for (uint32_t attempt = 0; attempt < 3 && moved > 0.75; attempt++) {
        const double start = d->at.quality;
        polarcons_code *code = NULL;
        TRY(design_move(d, start + 0.5));
        TRY(design_classical(d, &shape, POLARCONS_GA, d->channel, &code));
        d->at.quality = start;
        const polarcons_status status = design_aim(d, code, COARSE_PRECISION);
        polarcons_code_destroy(code);
        TRY(status);
        moved = fabs(d->at.quality - start);
    }
    return POLARCONS_OK;
}

/* Curves cross, so a winner that lies far from the target must win again where it meets it. */
static polarcons_status race_at_target(design *d, field *f, uint32_t *winner) {
    bool far = true;
    for (uint32_t attempt = 0; attempt < 2 && far; attempt++) {
        memset(f->standings, 0, sizeof f->standings);
        TRY(field_race(d, f, design_replicas(d, 256, 96), winner));
        const double bler = standing_bler(&f->standings[*winner]);
        far = design_has_target(d) && fabs(log(bler / d->run.options.target_bler)) > 1;
        TRY(design_follow(d, bler));
    }
    return POLARCONS_OK;
}

/* One code for each shape, or with a target for each design point too; the best of them wins. */
static polarcons_status race_method(design *d, const polarcons_shape *shapes, uint32_t count,
                                    field *f, polarcons_code **code, double *design_point) {
    const polarcons_method method = d->run.options.method;
    for (uint32_t i = 0; i < count; i++) {
        if (!method_is_classical(method)) {
            polarcons_code *built = NULL;
            d->run.stage = "freezing bits";
            TRY(greedy_construct(d, &shapes[i], method, errors_wanted(&d->run.options), &built));
            TRY(field_add(f, built, method, *design_point));
        } else if (design_has_target(d)) {
            TRY(field_add_sweep(d, f, &shapes[i], method));
        } else {
            TRY(field_add_classical(d, f, &shapes[i], method, 0));
        }
    }
    if (f->count == 0) {
        /* No shape suits the method. This gives the reason. */
        return design_classical(d, &shapes[0], method, d->channel, code);
    }
    uint32_t winner = 0;
    if (f->count > 1) {
        d->run.stage = "comparing designs";
        TRY(race_at_target(d, f, &winner));
    }
    *design_point = f->entrants[winner].design_point;
    return code_clone(f->entrants[winner].code, code);
}

/* A rough count, for the progress line: so many replicas, each down to the BLER. */
static void forecast(design *d, uint32_t n) {
    const polarcons_options *options = &d->run.options;
    const double replica = 4096 * (design_has_target(d) ? 1 - log(options->target_bler) / 1.6 : 8);
    if (options->method == POLARCONS_REFINED) {
        d->run.forecast = replica * (60 + design_replicas(d, n, options->search_crc ? 480 : 210));
    } else if (options->method == POLARCONS_GREEDY || design_has_target(d)) {
        d->run.forecast = replica * (design_has_target(d) ? 150 : 70);
    }
    d->run.forecast_fixed = d->run.forecast > 0;
}

static polarcons_status build(design *d, const polarcons_shape *shape, bool scored,
                              polarcons_code **code, polarcons_report *report,
                              polarcons_bler *estimate) {
    const polarcons_method method = d->run.options.method;
    polarcons_shape shapes[MOST_PATTERNS];
    const uint32_t count = shape_variants(shape, shapes);
    if (method_is_classical(method) && count == 1 && !design_has_target(d)) {
        TRY(design_classical(d, &shapes[0], method, d->channel, code));
        const bool can_score = d->channel != NULL && (*code)->n <= POLARCONS_MAX_SAMPLED_LENGTH;
        report->design_point = method_needs_channel(method) ? report->design_point : NAN;
        return scored && can_score ? score_code(d, *code, report, estimate) : POLARCONS_OK;
    }
    if (d->channel == NULL || (design_has_target(d) && d->channel->kind == POLARCONS_TABLE)) {
        return POLARCONS_BAD_CHANNEL;
    }
    uint32_t n = 0;
    TRY(polarcons_shape_mask_length(&shapes[0], &n));
    if (n > POLARCONS_MAX_SAMPLED_LENGTH) {
        return POLARCONS_BAD_LENGTH;
    }
    forecast(d, n);
    if (design_has_target(d)) {
        TRY(find_first_point(d, shapes[0]));
        report->design_point = d->channel->point;
    }
    if (method == POLARCONS_REFINED) {
        polarcons_bler unwanted;
        return refine_construct(d, shape, code, report, estimate != NULL ? estimate : &unwanted);
    }
    field *f = field_create();
    const polarcons_status status =
        f != NULL ? race_method(d, shapes, count, f, code, &report->design_point)
                  : POLARCONS_NO_MEMORY;
    field_destroy(f);
    TRY(status);
    return scored ? score_code(d, *code, report, estimate) : POLARCONS_OK;
}

/* Another rate matching or CRC may have a longer mother code than the caller's flip set covers. */
static polarcons_status widen_flip_set(design *d, uint32_t n) {
    if (d->decoder.kind != POLARCONS_DSCF || d->decoder.flip_set == NULL) {
        return POLARCONS_OK;
    }
    uint8_t *wide = arena_alloc(&d->memory, MAX(n, POLARCONS_MAX_SAMPLED_LENGTH), 1);
    if (wide == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    d->decoder.flip_set = memcpy(wide, d->decoder.flip_set, n);
    return POLARCONS_OK;
}

/* `outputs` counts the kinds of score that the caller wants: none, the report, or the estimate. */
static polarcons_status begin(design *d, const polarcons_shape *given,
                              const polarcons_decoder *decoder, const polarcons_options *options,
                              uint32_t outputs, polarcons_shape *shape) {
    uint32_t n = 0;
    polarcons_shape_defaults(shape, sizeof *shape);
    if (!sized_copy(shape, given)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    TRY(polarcons_shape_mask_length(shape, &n));
    TRY(session_begin(&d->run, options, PURPOSE_CONSTRUCT));
    const polarcons_options *o = &d->run.options;
    const bool decodes = !method_is_classical(o->method) || design_has_target(d) ||
                         shape->rate_match == POLARCONS_MATCH_AUTO ||
                         (outputs > 0 && d->channel != NULL);
    TRY(decoder_import(decoder, shape->crc_bits > 0 || o->search_crc || !decodes, &d->decoder));
    if (o->search_crc && (o->method != POLARCONS_REFINED || d->decoder.kind == POLARCONS_SC ||
                          shape->crc_bits > 0)) {
        return POLARCONS_BAD_ARGUMENT;
    }
    session_bind(&d->run, shape, NULL, n, &d->decoder, d->channel, outputs);
    TRY(widen_flip_set(d, n));
    if (d->channel == NULL) {
        return method_is_classical(o->method) && !method_needs_channel(o->method)
                   ? POLARCONS_OK
                   : POLARCONS_BAD_CHANNEL;
    }
    d->at = (crossing){.quality = channel_quality(d->channel), .slope = 5};
    return POLARCONS_OK;
}

polarcons_status polarcons_code_construct(const polarcons_shape *shape,
                                          const polarcons_decoder *decoder,
                                          const polarcons_channel *channel,
                                          const polarcons_options *options, polarcons_code **code,
                                          polarcons_report *report, polarcons_bler *estimate) {
    if (code == NULL) {
        return POLARCONS_BAD_ARGUMENT;
    }
    *code = NULL;
    const bool scored = report != NULL || estimate != NULL;
    design d = {.channel = channel};
    polarcons_shape checked;
    polarcons_status status =
        begin(&d, shape, decoder, options, estimate != NULL ? 2 : scored, &checked);
    if (status != POLARCONS_OK) {
        return arena_finish(&d.memory, status);
    }
    polarcons_bler score = {.size = sizeof score, .bler = NAN, .low = NAN, .high = NAN};
    polarcons_report found = {
        .size = sizeof found,
        .design_point = channel != NULL && channel->kind != POLARCONS_TABLE ? channel->point : NAN,
        .point = NAN,
        .point_low = NAN,
        .point_high = NAN,
        .nr_bler = NAN,
        .nr_gain_db = NAN,
        .nr_gain_margin_db = NAN,
        .classical_bler = NAN,
        .classical_gain_db = NAN,
        .classical_gain_margin_db = NAN,
        .classical_design_point = NAN};
    status = session_end(
        &d.run, build(&d, &checked, scored, code, &found, estimate != NULL ? &score : NULL));
    polarcons_channel_destroy(d.moved);
    arena_free(&d.memory);
    found.decodes = d.run.used.decodes;
    found.unresolved_bits = checked.message_bits > 0 ? d.unresolved_bits : 0;
    if (status == POLARCONS_OK && ((report != NULL && !sized_copy(report, &found)) ||
                                   (estimate != NULL && !sized_copy(estimate, &score)))) {
        status = POLARCONS_BAD_ARGUMENT;
    }
    if (status != POLARCONS_OK) {
        polarcons_code_destroy(*code);
        *code = NULL;
    }
    return status;
}
