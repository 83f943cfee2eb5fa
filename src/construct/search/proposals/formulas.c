/* Proposes the codes that a search starts from. */
#include "construct/greedy/greedy.h"
#include "construct/search/search.h"

/* The design points, in dB from the operating point. List decoders favour a lower design point.
 * Short CRCs and Bhattacharyya's loose bound favour a higher one. A coarse sweep uses only the
 * first entries. A mask that several points produce is credited to the first of them. */
static const double OFFSETS[] = {0,    1,   -1,   2,   3,    -2,    4.5,  0.5,
                                 -0.5, 1.5, -1.5, 2.5, 0.25, -0.25, 0.75, -0.75};

/* RM-polar has light rows to remove only at low design points, so its sweep is the mirror image. */
static polarcons_status add_sweep(construction *job, race *r, const polarcons_shape *shape,
                                  polarcons_method method, uint32_t count) {
    double offsets[COUNT_OF(OFFSETS)];
    for (size_t i = 0; i < COUNT_OF(OFFSETS); i++) {
        offsets[i] = method == POLARCONS_RM_POLAR ? -OFFSETS[i] : OFFSETS[i];
    }
    return race_add_classical(job, r, shape, method, offsets,
                              method_types[method].needs_channel ? count : 1);
}

polarcons_status race_add_sweep(construction *job, race *r, const polarcons_shape *shape,
                                polarcons_method method) {
    return add_sweep(job, r, shape, method, COUNT_OF(OFFSETS));
}

polarcons_status propose_formulas(search *s) {
    static const struct {
        polarcons_method method;
        uint32_t quick, normal; /* the design points at each effort */
    } SWEEPS[] = {{POLARCONS_GA, 5, 5},       {POLARCONS_DE, 1, 1}, {POLARCONS_BHATTACHARYYA, 1, 2},
                  {POLARCONS_RM_POLAR, 1, 2}, {POLARCONS_5G, 1, 1}, {POLARCONS_PW, 1, 1},
                  {POLARCONS_RM, 1, 1}};
    construction *job = s->job;
    const polarcons_effort effort = job->run.options.effort;
    const polarcons_shape nr = s->any_pattern ? rival_nr_shape(s->shape) : s->shape;
    race_clear(s->race);
    for (size_t i = 0; i < COUNT_OF(SWEEPS); i++) {
        const polarcons_method method =
            construction_hears_nothing(job) ? POLARCONS_PW : SWEEPS[i].method;
        const uint32_t count = effort == POLARCONS_QUICK ? SWEEPS[i].quick : SWEEPS[i].normal;
        if (method_suits(SWEEPS[i].method, &s->shape)) {
            TRY(add_sweep(job, s->race, method == POLARCONS_5G ? &nr : &s->shape, method,
                          effort == POLARCONS_THOROUGH ? COUNT_OF(OFFSETS) : count));
        }
    }
    return POLARCONS_OK;
}

/* Tries design points near that of the best classical code, by its own method and by one other. If
 * that point lies at an end of the first sweep, it also looks beyond the end. */
polarcons_status propose_design_points(search *s) {
    construction *job = s->job;
    const entrant *best = &s->classical;
    double centre = 0;
    if (isfinite(best->design_point)) {
        polarcons_channel *design = NULL;
        TRY(link_create(construction_varied_link(job), best->design_point, &design));
        centre = link_quality(design) - round(2 * construction_varied_quality(job)) / 2;
        polarcons_channel_destroy(design);
    }
    const double offsets[] = {centre, centre + 0.5, centre - 0.5, centre + (centre > 0 ? 1.5 : -1)};
    const polarcons_method own = isfinite(best->design_point) ? best->method : POLARCONS_GA;
    TRY(race_add_classical(job, s->race, &s->shape, own, offsets,
                           centre > 2.5 || centre < -0.5 ? 4 : 3));
    if (own != POLARCONS_GA) {
        return race_add_classical(job, s->race, &s->shape, POLARCONS_GA, (double[]){0.5, -0.5}, 2);
    }
    return race_add_classical(job, s->race, &s->shape, POLARCONS_DE, offsets, 1);
}

polarcons_status propose_greedy(search *s) {
    construction *job = s->job;
    polarcons_code *code = NULL;
    const uint64_t errors = 4 * (uint64_t)budget_replicas(job, s->shape.length, 4);
    TRY(greedy_construct(job, &s->shape, POLARCONS_GREEDY, errors, &code));
    job->unresolved_bits = 0;
    const polarcons_status status =
        construction_allows(job, code) ? race_add_copy(s->race, code, 0) : POLARCONS_OK;
    polarcons_code_destroy(code);
    return status;
}

/* Builds the code for each pattern, and keeps the one with the least sum of error probabilities. */
static polarcons_status evolve_patterns(search *s, const polarcons_shape *asked) {
    construction *job = s->job;
    polarcons_shape variants[MOST_PATTERNS];
    const uint32_t count = shape_variants(asked, variants);
    s->bler = INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        double bler = INFINITY;
        polarcons_status status = construction_evolve(job, &variants[i], &s->classical.code, &bler);
        if (status == POLARCONS_OK && bler < s->bler &&
            construction_allows(job, s->classical.code)) {
            s->bler = bler;
            status = code_replace(&s->code, s->classical.code);
        }
        TRY(status == POLARCONS_BAD_DIMENSION ? POLARCONS_OK : status);
    }
    return s->code != NULL ? POLARCONS_OK : POLARCONS_BAD_DIMENSION;
}

/* With a target, secant steps move the channel to where the evolved BLER meets it. */
polarcons_status propose_by_evolution(search *s) {
    enum { MOST_STEPS = 12 };
    construction *job = s->job;
    const double target = job->run.options.target_bler;
    TRY(evolve_patterns(s, &s->shape));
    for (uint32_t step = 0; target > 0 && step < MOST_STEPS; step++) {
        const double quality = job->at.quality;
        const double excess = log(fmax(s->bler, 1e-100) / target);
        if (step > 0 && fabs(excess) < 0.1) {
            break;
        }
        TRY(construction_move(job, quality + fmax(-2, fmin(excess / job->at.slope, 2))));
        TRY(evolve_patterns(s, &s->shape));
        const double slope =
            (excess - log(fmax(s->bler, 1e-100) / target)) / (job->at.quality - quality);
        job->at.slope = slope > 0.1 && isfinite(slope) ? slope : job->at.slope;
    }
    s->bler = target > 0 ? target : s->bler;
    job->unresolved_bits =
        s->bler > SAMPLING_FLOOR ? 0 : s->code->coding.n - code_dimension(s->code);
    s->classical.method = POLARCONS_DE;
    s->classical.design_point = job->channel->point;
    return code_replace(&s->classical.code, s->code);
}
