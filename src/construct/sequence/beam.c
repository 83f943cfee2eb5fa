#include "construct/sequence/beam.h"

#include "support/hash.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_LEAVERS = 48, DECODED_CHILDREN = 15, SCREEN_FRAMES = 384 };
/* A set's lead tends to last, so its ranking counts its latest cost for this many further steps. */
static const double LOOKAHEAD = 1.5;
/* A set with a higher ln BLER than the rival's is charged this multiple of the excess on top. */
static const double PENALTY = 3;
/* A path is dropped if its ln BLER trails the leader's by more than this. It would otherwise fill
 * the next bank with its own failures. */
static const double FAR_BEHIND = 0.7;

/* A candidate for the next step: a path with one more bit frozen. */
typedef struct {
    uint32_t parent, bit;
    uint64_t signature; /* of the set */
    double log_bler, cost, rank;
} child;

typedef struct {
    const beam_ground *ground;
    beam *paths;
    uint32_t n;
    child *children; /* [MOST_PATHS * MOST_LEAVERS] */
    uint32_t child_count;
    uint8_t *masks;
    arena memory;
} step;

static uint8_t *write_mask(const step *s, uint32_t place, const nest *sets, uint32_t size) {
    uint8_t *mask = s->masks + (size_t)place * s->n;
    nest_write_mask(sets, s->n, size, mask);
    return mask;
}

static void write_child(const step *s, uint32_t place, const child *c) {
    const nest *sets = &s->paths->paths[c->parent].sets;
    write_mask(s, place, sets, sets->size)[c->bit] = 0;
}

static void write_paths(const step *s) {
    for (uint32_t p = 0; p < s->paths->count; p++) {
        write_mask(s, p, &s->paths->paths[p].sets, s->paths->paths[p].sets.size);
    }
}

/* Decodes the bank with the first `count` masks in s->masks. A mask without failures is charged
 * half a frame. */
static polarcons_status weigh(step *s, const frame_bank *bank, uint32_t count, double *log_blers,
                              uint8_t **wrong) {
    *wrong = arena_alloc(&s->memory, count, bank->count);
    if (s->memory.failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(bank_decode(s->ground->run, s->ground->scene, bank, s->masks, count, *wrong));
    const double least = bank_weight(bank, NULL) / (2.0 * bank->count);
    for (uint32_t i = 0; i < count; i++) {
        log_blers[i] = log(fmax(bank_weight(bank, *wrong + (size_t)i * bank->count), least));
    }
    return POLARCONS_OK;
}

/* Freezing a bit hardly ever spoils a frame, so one that all these masks decode is of no more use.
 */
static void drop_decoded(const step *s, uint8_t *wrong, const uint32_t *places, uint32_t count) {
    frame_bank *bank = s->ground->bank;
    uint8_t *any = wrong + (size_t)places[0] * bank->count;
    for (uint32_t i = 1; i < count; i++) {
        for (uint32_t frame = 0; frame < bank->count; frame++) {
            any[frame] |= wrong[(size_t)places[i] * bank->count + frame];
        }
    }
    bank_keep(s->ground->run, s->ground->scene, any, bank);
}

static void list_children(step *s) {
    const uint32_t capacity = MIN(MOST_LEAVERS, (uint32_t)(4 + 1.25 * sqrt(s->n)));
    for (uint32_t p = 0; p < s->paths->count; p++) {
        const nest *sets = &s->paths->paths[p].sets;
        uint64_t signature = 0;
        for (uint32_t bit = 0; bit < s->n; bit++) {
            signature ^= sets->left_at[bit] == 0 ? hash_mix(0, bit) : 0;
        }
        uint32_t bits[MOST_LEAVERS];
        const uint32_t count =
            nest_leavers(s->ground->family, sets, s->ground->prior, capacity, bits);
        for (uint32_t i = 0; i < count; i++) {
            s->children[s->child_count++] =
                (child){.parent = p, .bit = bits[i], .signature = signature ^ hash_mix(0, bits[i])};
        }
    }
}

/* Guesses each child's BLER from what freezing its bit saves on a small sample of frames. Each bit
 * is tried only once, in the first path that can freeze it. */
static polarcons_status screen_on(step *s, const frame_bank *sample) {
    uint32_t *place_of = arena_alloc(&s->memory, s->n, sizeof *place_of);
    double *log_blers = arena_alloc(&s->memory, MOST_PATHS + s->child_count, sizeof *log_blers);
    uint32_t *parents = arena_alloc(&s->memory, MOST_PATHS + s->child_count, sizeof *parents);
    if (s->memory.failed) {
        return POLARCONS_NO_MEMORY;
    }
    write_paths(s);
    uint32_t count = s->paths->count;
    for (const child *c = s->children; c < s->children + s->child_count; c++) {
        if (place_of[c->bit] == 0) {
            parents[count] = c->parent;
            place_of[c->bit] = count;
            write_child(s, count++, c);
        }
    }
    uint8_t *wrong = NULL;
    TRY(weigh(s, sample, count, log_blers, &wrong));
    for (child *c = s->children; c < s->children + s->child_count; c++) {
        const uint32_t place = place_of[c->bit];
        c->log_bler =
            s->paths->paths[c->parent].log_bler + log_blers[place] - log_blers[parents[place]];
    }
    return POLARCONS_OK;
}

static polarcons_status screen(step *s) {
    const frame_bank *bank = s->ground->bank;
    uint8_t *chosen = arena_alloc(&s->memory, bank->count, 1);
    if (chosen == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    const uint64_t stream = call_stream(s->ground->run);
    for (uint32_t i = 0; i < bank->count; i++) {
        chosen[i] = hash_uniform(stream, i) * bank->count < SCREEN_FRAMES;
    }
    frame_bank sample;
    polarcons_status status = bank_select(s->ground->run, s->ground->scene, bank, chosen, &sample);
    status = status == POLARCONS_OK ? screen_on(s, &sample) : status;
    bank_free(&sample);
    return status;
}

static int by_rank(const void *a, const void *b) {
    const child *x = a;
    const child *y = b;
    if (x->rank != y->rank) {
        return x->rank < y->rank ? -1 : 1;
    }
    return x->parent != y->parent ? (x->parent < y->parent ? -1 : 1)
                                  : (x->bit > y->bit) - (x->bit < y->bit);
}

static bool next_size_counts(const step *s) {
    return s->paths->paths[0].sets.size - 1 <= s->ground->family->most;
}

/* `rival` is the rival's ln BLER, or infinity if the bank cannot judge the rival. */
static void rank_children(const step *s, double rival) {
    for (child *c = s->children; c < s->children + s->child_count; c++) {
        const double price = c->log_bler + PENALTY * fmax(0, c->log_bler - rival);
        c->cost = s->paths->paths[c->parent].cost + (next_size_counts(s) ? price : 0);
        c->rank = c->cost + LOOKAHEAD * price;
    }
}

/* Keeps the most promising sets, each from the cheapest of its parents. */
static void shortlist(step *s) {
    rank_children(s, INFINITY);
    qsort(s->children, s->child_count, sizeof *s->children, by_rank);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < s->child_count; i++) {
        const child *c = &s->children[i];
        uint32_t same = 0;
        while (same < kept && s->children[same].signature != c->signature) {
            same++;
        }
        if (same == kept && kept < DECODED_CHILDREN) {
            s->children[kept++] = *c;
        } else if (same < kept && s->paths->paths[c->parent].cost <
                                      s->paths->paths[s->children[same].parent].cost) {
            s->children[same] = *c;
        }
    }
    s->child_count = kept;
}

/* The child of least rank that is not yet among `places`. */
static uint32_t next_best(const step *s, const uint32_t *places, uint32_t count) {
    uint32_t best = UINT32_MAX;
    for (uint32_t i = 0; i < s->child_count; i++) {
        bool open =
            count == 0 || s->children[i].log_bler < s->children[places[0]].log_bler + FAR_BEHIND;
        for (uint32_t j = 0; j < count; j++) {
            open &= places[j] != i;
        }
        if (open && (best == UINT32_MAX || s->children[i].rank < s->children[best].rank)) {
            best = i;
        }
    }
    return best;
}

static beam_path grow(const step *s, const child *c, double rival) {
    beam_path path = s->paths->paths[c->parent];
    nest_remove(&path.sets, c->bit);
    path.cost = c->cost;
    path.log_bler = c->log_bler;
    /* A loss of exactly 0 is that of the rival's own set. */
    const double loss = c->log_bler - rival;
    if (next_size_counts(s) && isfinite(loss) && loss != 0 &&
        (path.worst_size == 0 || loss > path.worst_loss)) {
        path.worst_loss = loss;
        path.worst_size = path.sets.size;
    }
    return path;
}

static polarcons_status take_step(step *s) {
    const beam_ground *ground = s->ground;
    s->children = arena_alloc(&s->memory, (size_t)MOST_PATHS * MOST_LEAVERS, sizeof *s->children);
    s->masks = arena_alloc(&s->memory, (size_t)MOST_PATHS * (MOST_LEAVERS + 1), s->n);
    beam *next = arena_alloc(&s->memory, 1, sizeof *next);
    if (s->memory.failed) {
        return POLARCONS_NO_MEMORY;
    }
    list_children(s);
    TRY(screen(s));
    shortlist(s);
    for (uint32_t i = 0; i < s->child_count; i++) {
        write_child(s, i, &s->children[i]);
    }
    write_mask(s, s->child_count, &ground->family->rival, s->paths->paths[0].sets.size - 1);
    double log_blers[DECODED_CHILDREN + 1] = {0};
    uint8_t *wrong = NULL;
    TRY(weigh(s, ground->bank, s->child_count + ground->has_rival, log_blers, &wrong));
    for (uint32_t i = 0; i < s->child_count; i++) {
        s->children[i].log_bler = log_blers[i];
    }
    const double rival = ground->has_rival ? log_blers[s->child_count] : INFINITY;
    rank_children(s, rival);
    uint32_t places[MOST_PATHS + 1] = {0};
    while (next->count < MOST_PATHS &&
           (places[next->count] = next_best(s, places, next->count)) != UINT32_MAX) {
        next->paths[next->count] = grow(s, &s->children[places[next->count]], rival);
        next->count++;
    }
    places[next->count] = s->child_count;
    drop_decoded(s, wrong, places, next->count + ground->has_rival);
    *s->paths = *next;
    return POLARCONS_OK;
}

polarcons_status beam_step(const beam_ground *ground, beam *paths) {
    step s = {.ground = ground, .paths = paths, .n = ground->family->shape.length};
    return arena_finish(&s.memory, take_step(&s));
}

static polarcons_status weigh_paths(step *s) {
    const uint32_t count = s->paths->count;
    s->masks = arena_alloc(&s->memory, count + 1, s->n);
    if (s->masks == NULL) {
        return POLARCONS_NO_MEMORY;
    }
    write_paths(s);
    write_mask(s, count, &s->ground->family->rival, s->paths->paths[0].sets.size);
    double log_blers[MOST_PATHS + 1] = {0};
    uint32_t places[MOST_PATHS + 1] = {0};
    uint8_t *wrong = NULL;
    TRY(weigh(s, s->ground->bank, count + s->ground->has_rival, log_blers, &wrong));
    for (uint32_t p = 0; p <= count; p++) {
        places[p] = p;
    }
    for (uint32_t p = 0; p < count; p++) {
        s->paths->paths[p].log_bler = log_blers[p];
    }
    drop_decoded(s, wrong, places, count + s->ground->has_rival);
    return POLARCONS_OK;
}

polarcons_status beam_weigh(const beam_ground *ground, beam *paths) {
    step s = {.ground = ground, .paths = paths, .n = ground->family->shape.length};
    return arena_finish(&s.memory, weigh_paths(&s));
}
