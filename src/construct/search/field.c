/* The entrants of a race. */
#include "construct/search/race.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

field *field_create(void) {
    return calloc(1, sizeof(field));
}

void field_clear(field *f) {
    for (uint32_t i = 0; i < f->count; i++) {
        polarcons_code_destroy(f->entrants[i].code);
    }
    memset(f, 0, sizeof *f);
}

void field_destroy(field *f) {
    if (f != NULL) {
        field_clear(f);
        free(f);
    }
}

polarcons_status field_add(field *f, polarcons_code *code, polarcons_method method,
                           double design_point) {
    bool wanted = f->count < MOST_ENTRANTS;
    for (uint32_t i = 0; wanted && i < f->count; i++) {
        wanted = !codes_equal(code, f->entrants[i].code);
    }
    polarcons_properties properties = {.size = sizeof properties};
    const polarcons_status status =
        wanted ? polarcons_code_describe(code, &properties) : POLARCONS_OK;
    if (wanted && status == POLARCONS_OK) {
        f->entrants[f->count++] = (entrant){code, method, design_point, properties.contiguous};
    } else {
        polarcons_code_destroy(code);
    }
    return status;
}

/* A table has no point to move, so the AWGN channel of equal capacity moves in its place. */
static polarcons_status offset_channel(const design *d, double offset,
                                       polarcons_channel **channel) {
    const bool table = d->channel->kind == POLARCONS_TABLE;
    const polarcons_channel_kind kind = table ? POLARCONS_AWGN : d->channel->kind;
    const double quality = table ? polarcons_channel_equivalent_esn0(d->channel) : d->at.quality;
    /* Round design points can be quoted and typed again. */
    double point = quality_to_point(kind, quality_clamp(kind, round(2 * quality) / 2 + offset));
    if (kind == POLARCONS_BEC || kind == POLARCONS_BSC) {
        const double unit = pow(10, 2 - floor(log10(point)));
        point = round(point * unit) / unit;
    }
    return polarcons_channel_create(kind, point, channel);
}

polarcons_status field_add_classical(const design *d, field *f, const polarcons_shape *shape,
                                     polarcons_method method, double offset) {
    polarcons_channel *moved = NULL;
    if (offset != 0 || design_has_target(d)) {
        TRY(offset_channel(d, offset, &moved));
    }
    const polarcons_channel *channel = moved != NULL ? moved : d->channel;
    const double point =
        method_needs_channel(method) && channel->kind != POLARCONS_TABLE ? channel->point : NAN;
    polarcons_code *code = NULL;
    const polarcons_status status = design_classical(d, shape, method, channel, &code);
    polarcons_channel_destroy(moved);
    if (status == POLARCONS_BAD_LENGTH || status == POLARCONS_BAD_DIMENSION) {
        return POLARCONS_OK;
    }
    return status == POLARCONS_OK ? field_add(f, code, method, point) : status;
}

/* Lists like a design point below the operating one, short CRCs and Bhattacharyya's loose bound
 * one above it. Points come in order of distance, so that a mask is credited to the nearest. */
polarcons_status field_add_sweep(const design *d, field *f, const polarcons_shape *shape,
                                 polarcons_method method) {
    static const double OFFSETS[] = {0,    1,   -1,   2,   3,    -2,    4.5,  0.5,
                                     -0.5, 1.5, -1.5, 2.5, 0.25, -0.25, 0.75, -0.75};
    const polarcons_options *options = &d->run.options;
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
        TRY(field_add_classical(d, f, shape, method, direction * OFFSETS[i]));
    }
    return POLARCONS_OK;
}
