/* The entrants of a race. */
#include "construct/search/race.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For a set that is not domination contiguous, which other simulators need. Parity bits bar those
 * anyway. */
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
        const bool portable = properties.contiguous || code_has_parity(code);
        r->entrants[r->count++] =
            (entrant){code, method, design_point, portable ? 0 : HANDICAP_TO_BREAK, 0};
    } else {
        polarcons_code_destroy(code);
    }
    return status;
}

polarcons_status race_add_classical(const construction *job, race *r, const polarcons_shape *shape,
                                    polarcons_method method, double offset) {
    polarcons_channel *moved = NULL;
    if (offset != 0 || construction_has_target(job)) {
        TRY(construction_offset_channel(job, offset, &moved));
    }
    const polarcons_channel *channel = moved != NULL ? moved : job->channel;
    const double point =
        method_needs_channel(method) && channel->kind != POLARCONS_TABLE ? channel->point : NAN;
    polarcons_code *code = NULL;
    const polarcons_status status = construction_classical(job, shape, method, channel, &code);
    polarcons_channel_destroy(moved);
    if (status == POLARCONS_BAD_LENGTH || status == POLARCONS_BAD_DIMENSION) {
        return POLARCONS_OK;
    }
    return status == POLARCONS_OK ? race_add(r, code, method, point) : status;
}

/* Lists like a design point below the operating one, short CRCs and Bhattacharyya's loose bound
 * one above it. Points come in order of distance, so that a mask is credited to the nearest. */
polarcons_status race_add_sweep(const construction *job, race *r, const polarcons_shape *shape,
                                polarcons_method method) {
    static const double OFFSETS[] = {0,    1,   -1,   2,   3,    -2,    4.5,  0.5,
                                     -0.5, 1.5, -1.5, 2.5, 0.25, -0.25, 0.75, -0.75};
    const polarcons_options *options = &job->run.options;
    /* RM-polar has light rows to remove only at low design points, so its sweep is the mirror
     * image. */
    const double direction = method == POLARCONS_RM_POLAR ? -1 : 1;
    size_t count = COUNT_OF(OFFSETS);
    if (!method_needs_channel(method)) {
        count = 1;
    } else if (options->method != method && options->effort != POLARCONS_THOROUGH) {
        /* As one of many starting points, only GA gets a fine sweep. */
        const bool quick = options->effort == POLARCONS_QUICK;
        count = method == POLARCONS_GA ? (quick ? 5 : count) : (quick ? 1 : 4);
    }
    for (size_t i = 0; i < count; i++) {
        TRY(race_add_classical(job, r, shape, method, direction * OFFSETS[i]));
    }
    return POLARCONS_OK;
}
