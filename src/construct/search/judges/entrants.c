/* The entrants of a race. */
#include "construct/search/judges/race.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A mask that is not domination contiguous must win by this many standard errors, because other
 * simulators need contiguous masks. A code with parity bits is exempt, since those simulators
 * cannot run it anyway. */
static const double HANDICAP_TO_BREAK = 2.5;

race *race_create(void) {
    return calloc(1, sizeof(race));
}

void race_clear(race *r) {
    for (uint32_t i = 0; i < r->count; i++) {
        polarcons_code_destroy(r->entrants[i].code);
    }
    memset(r, 0, sizeof *r);
}

void race_destroy(race *r) {
    if (r != NULL) {
        race_clear(r);
        free(r);
    }
}

polarcons_status race_add(race *r, polarcons_code *code, polarcons_method method,
                          double design_point) {
    bool wanted = r->count < MOST_ENTRANTS;
    for (uint32_t i = 0; wanted && i < r->count; i++) {
        wanted = !codes_equal(code, r->entrants[i].code);
    }
    polarcons_properties properties = {.size = sizeof properties};
    const polarcons_status status =
        wanted ? polarcons_code_describe(code, &properties) : POLARCONS_OK;
    if (wanted && status == POLARCONS_OK) {
        const bool portable = properties.contiguous || coding_has_parity(&code->coding);
        r->entrants[r->count++] =
            (entrant){code, method, design_point, portable ? 0 : HANDICAP_TO_BREAK, 0};
    } else {
        polarcons_code_destroy(code);
    }
    return status;
}

polarcons_status race_add_copy(race *r, const polarcons_code *code, double handicap) {
    const uint32_t place = r->count;
    polarcons_code *copy = NULL;
    TRY(code_clone(code, &copy));
    TRY(race_add(r, copy, POLARCONS_REFINED, NAN));
    if (r->count > place) {
        r->entrants[place].handicap = handicap;
    }
    return POLARCONS_OK;
}

void race_keep_only(race *r, uint32_t kept) {
    entrant holder = r->entrants[kept];
    holder.handicap = 0;
    const standing kept_standing = r->standings[kept];
    r->entrants[kept].code = NULL;
    race_clear(r);
    r->entrants[0] = holder;
    r->standings[0] = kept_standing;
    r->count = 1;
}

/* A classical code on its way into a race. */
typedef struct {
    polarcons_method method;
    double point;
    polarcons_code *code;
    polarcons_status status;
} applicant;

static applicant build_applicant(const construction *job, const polarcons_shape *shape,
                                 polarcons_method method, double offset) {
    applicant a = {method, NAN, NULL, POLARCONS_OK};
    polarcons_channel *moved = NULL;
    if (offset != 0 || construction_has_target(job)) {
        a.status = construction_offset_channel(job, offset, &moved);
    }
    const polarcons_channel *channel = moved != NULL ? moved : job->channel;
    if (method_types[method].needs_channel) {
        a.point = channel->point;
    }
    if (a.status == POLARCONS_OK) {
        a.status = construction_classical(job, shape, method, channel, &a.code);
    }
    polarcons_channel_destroy(moved);
    return a;
}

static polarcons_status admit(const construction *job, race *r, applicant a) {
    if (a.status == POLARCONS_OK && !construction_allows(job, a.code)) {
        polarcons_code_destroy(a.code);
        return POLARCONS_OK;
    }
    if (a.status == POLARCONS_BAD_LENGTH || a.status == POLARCONS_BAD_DIMENSION) {
        return POLARCONS_OK;
    }
    return a.status == POLARCONS_OK ? race_add(r, a.code, a.method, a.point) : a.status;
}

typedef struct {
    const construction *job;
    const polarcons_shape *shape;
    polarcons_method method;
    const double *offsets;
    applicant applicants[MOST_OFFSETS];
} design_sweep;

static void build_at_offset(void *context, uint32_t worker, uint32_t item) {
    (void)worker;
    design_sweep *s = context;
    s->applicants[item] = build_applicant(s->job, s->shape, s->method, s->offsets[item]);
}

polarcons_status race_add_classical(construction *job, race *r, const polarcons_shape *shape,
                                    polarcons_method method, const double *offsets,
                                    uint32_t count) {
    design_sweep s = {.job = job, .shape = shape, .method = method, .offsets = offsets};
    polarcons_status status = call_parallel(&job->run, count, 0, build_at_offset, &s);
    for (uint32_t i = 0; i < count; i++) {
        if (status == POLARCONS_OK) {
            status = admit(job, r, s.applicants[i]);
        } else {
            polarcons_code_destroy(s.applicants[i].code);
        }
    }
    return status;
}
