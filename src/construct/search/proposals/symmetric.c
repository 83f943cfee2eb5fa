/* Each way to cut the index digits into blocks gives a few symmetric masks (see
 * classical/orbits.c). Counting errors on a harsh channel shows how well the ensemble decodes each
 * mask. The mask's lightest words show its error floor. The masks that promise most by both
 * measures are raced. */
#include "construct/search/search.h"

#include "construct/classical/classical.h"
#include "estimate/count/count.h"
#include "support/hash.h"

#include <math.h>
#include <string.h>

/* The design points, in dB above the operating point. An ensemble favours heavier rows than SC
 * does, and a better channel selects heavier rows. */
static const double OFFSETS[] = {0, 2, 4};
enum { MOST_CUTS = 256, ENTRANTS = 5 };
/* The frames counted for all masks together, at normal effort. */
static const double COUNTED_FRAMES = 1.5e6;
/* On the harsh channel, the best possible code would have HARSH_BLER. BLER curves are taken to be
 * STEEPER times as steep at the operating point, so a ratio of error counts is raised to that
 * power. */
static const double HARSH_BLER = 1e-4;
static const double STEEPER = 2;

typedef struct {
    uint8_t *mask;
    polarcons_properties properties;
    double errors;
    bool is_out;
} candidate;

typedef struct symmetric_masks {
    construction *job;
    polarcons_code *tried;
    candidate *all; /* the first is the code that came in */
    uint32_t count;
    arena *memory;
} field;

static polarcons_status add_candidate(field *f, const uint8_t *mask) {
    const uint32_t n = f->tried->coding.n;
    if (!mask_keeps_budget(f->tried, mask, &f->job->nodes)) {
        return POLARCONS_OK;
    }
    for (uint32_t i = 0; i < f->count; i++) {
        if (memcmp(f->all[i].mask, mask, n) == 0) {
            return POLARCONS_OK;
        }
    }
    candidate *one = &f->all[f->count++];
    one->mask = arena_alloc(f->memory, n, 1);
    if (one->mask == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    code_set_mask(f->tried, memcpy(one->mask, mask, n));
    one->properties.size = sizeof one->properties;
    return polarcons_code_describe(f->tried, &one->properties);
}

/* Adds the cheapest mask for each cut of the digits into blocks. A long code has too many cuts, so
 * it gets a random sample of them. */
static polarcons_status list_candidates(field *f, double offset, double *costs, uint8_t *mask) {
    const uint32_t n = f->tried->coding.n;
    polarcons_channel *channel = NULL;
    TRY(construction_offset_channel(f->job, offset, &channel));
    const classical_recipe recipe = {
        .method = POLARCONS_GA, .channel = channel, .dimension = code_dimension(f->tried)};
    const polarcons_status status = classical_costs(f->tried, &recipe, costs);
    polarcons_channel_destroy(channel);
    TRY(status);
    for (uint32_t cut = 0; cut < MIN(n / 2, MOST_CUTS); cut++) {
        const uint32_t joined =
            n / 2 > MOST_CUTS ? (uint32_t)hash_real(cut, offset) % (n / 2) : cut;
        const polarcons_status found = orbits_choose_mask(costs, n, joined, recipe.dimension, mask);
        TRY(found == POLARCONS_BAD_DIMENSION ? POLARCONS_OK
            : found == POLARCONS_OK          ? add_candidate(f, mask)
                                             : found);
    }
    return POLARCONS_OK;
}

/* Keeps the masks that have enough symmetry to give every member of the ensemble a distinct
 * decoder. If there are none, keeps the masks with the most distinct decoders. */
static uint32_t keep_symmetric(field *f) {
    double most = 0;
    for (uint32_t i = 1; i < f->count; i++) {
        most = fmax(most, f->all[i].properties.ensemble_decoders);
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < f->count; i++) {
        f->all[i].is_out = i == 0 || f->all[i].properties.ensemble_decoders <
                                         fmin(most, f->job->decoder.settings.list_size);
        kept += !f->all[i].is_out;
    }
    return kept;
}

static polarcons_status count_errors(field *f, const polarcons_channel *harsh) {
    enum { FEWEST_FRAMES = 1024, MOST_FRAMES = 65536 };
    const double share = COUNTED_FRAMES * budget_effort(f->job) / (keep_symmetric(f) + 1);
    const count_order order = {.stream = call_stream(&f->job->run),
                               .errors = UINT64_MAX,
                               .max_frames =
                                   (uint64_t)fmax(FEWEST_FRAMES, fmin(share, MOST_FRAMES))};
    scenario scene = construction_scenario(f->job, f->tried, FOR_SEARCH);
    scene.channel = harsh;
    for (uint32_t i = 0; i < f->count; i++) {
        tally counted = {0};
        code_set_mask(f->tried, f->all[i].mask);
        TRY(i == 0 || !f->all[i].is_out ? count_frames(&f->job->run, &scene, &order, &counted, NULL)
                                        : POLARCONS_OK);
        f->all[i].errors = (double)counted.errors + 1;
    }
    return POLARCONS_OK;
}

static double floor_of(const field *f, const candidate *one, uint32_t crc_bits) {
    const double log2_words = fmax(one->properties.log2_multiplicity, 0);
    return exp2(log2_words - crc_bits) *
           polarcons_channel_pair_error(f->job->channel, one->properties.minimum_distance);
}

/* The remaining candidate with the lowest predicted BLER, or null if none is left. Predictions are
 * scaled from `holder`, the best code so far, whose BLER is `bler`. */
static candidate *next_entrant(const field *f, const polarcons_code *holder, double bler) {
    const candidate *anchor = f->all;
    for (const candidate *one = f->all; one < f->all + f->count; one++) {
        anchor = memcmp(one->mask, holder->coding.mask, holder->coding.n) == 0 ? one : anchor;
    }
    candidate *best = NULL;
    double least = INFINITY;
    for (candidate *one = f->all; one < f->all + f->count; one++) {
        const double guess = floor_of(f, one, holder->shape.crc_bits) +
                             bler * pow(one->errors / anchor->errors, STEEPER);
        if (!one->is_out && guess < least) {
            least = guess;
            best = one;
        }
    }
    return best;
}

static polarcons_status list_and_count(field *f, const polarcons_code *code) {
    const uint32_t n = code->coding.n;
    f->all = arena_alloc(f->memory, MOST_CUTS * COUNT_OF(OFFSETS) + 1, sizeof *f->all);
    double *costs = arena_alloc(f->memory, n, sizeof *costs);
    uint8_t *mask = arena_alloc(f->memory, n, 1);
    TRY(f->memory->failed ? POLARCONS_NO_MEMORY : code_clone(code, &f->tried));
    TRY(add_candidate(f, code->coding.mask));
    for (size_t i = 0; i < COUNT_OF(OFFSETS); i++) {
        TRY(list_candidates(f, OFFSETS[i], costs, mask));
    }
    polarcons_channel *harsh = NULL;
    TRY(construction_harsh_channel(f->job, &code->shape, HARSH_BLER, &harsh));

    const polarcons_status status = count_errors(f, harsh);
    polarcons_channel_destroy(harsh);
    return status;
}

/* Each call enters the masks that promise most, among those that have not raced yet. */
polarcons_status propose_symmetric(search *s) {
    if (s->symmetric == NULL) {
        field *f = s->symmetric = arena_alloc(&s->memory, 1, sizeof *f);
        TRY(f != NULL ? POLARCONS_OK : POLARCONS_NO_MEMORY);
        *f = (field){.job = s->job, .memory = &s->memory};
        const polarcons_status status = list_and_count(f, s->code);
        polarcons_code_destroy(f->tried);
        f->tried = NULL;
        TRY(status);
    }
    candidate *one = NULL;
    for (uint32_t i = 0; i < ENTRANTS && (one = next_entrant(s->symmetric, s->code, s->bler));
         i++) {
        one->is_out = true;
        polarcons_code *code = NULL;
        TRY(code_clone(s->code, &code));
        code_set_mask(code, one->mask);
        TRY(race_add(s->race, code, POLARCONS_REFINED, NAN));
    }
    return POLARCONS_OK;
}
