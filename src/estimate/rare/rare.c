/* Runs replicas down ladders that a pilot has built, and adds up their estimates. */
#include "estimate/rare/rare.h"

#include "estimate/light/light.h"
#include "support/hash.h"

#include <math.h>

/* The result of one replica on one route. */
typedef struct {
    double failing, lost, undetected, wrong_bits;
    uint64_t failures;  /* the failing states seen */
    double deepest;     /* the chance of the last rung that it ran */
    uint64_t new_words; /* the words tried on that rung */
    uint64_t audited;
    uint64_t decodes;
} descent;

typedef struct {
    descent descents[ROUTES];
    light_estimate light;
} replica_result;

typedef struct {
    const rare_run *state;
    const rare_observer *observer;
    simulator *simulators[ROUTES];
    simulator *judges;       /* the caller's decoder, if the chains follow its surrogate */
    simulator *bit_counters; /* null unless the state counts bits */
    population *populations;
    const simulator *for_light; /* borrowed for importance sampling; null without light words */
    replica_result *results;
    uint64_t stream;
} replica_batch;

/* Shows the chains' states to the observer. States nearer to failing than `nearest` belong to the
 * next rung, and get the weight 0. */
static void show_frames(const replica_batch *batch, uint32_t worker, uint32_t replica,
                        uint32_t depth, uint32_t place, distance nearest, double probability) {
    const simulator *s = &batch->simulators[ROUTE_MARGIN][worker];
    const population *chains = &batch->populations[worker];
    const uint32_t lanes = s->unit.lanes;
    for (uint32_t first = 0; first < chains->size; first += lanes) {
        double weights[MAX_LANES];
        for (uint32_t lane = 0; lane < lanes; lane++) {
            weights[lane] =
                chains->state_distance[first + lane] >= nearest ? probability / REPLICA_CHAINS : 0;
        }
        batch->observer->observe(batch->observer->context, worker, replica, depth, place + first,
                                 frames_at(s->scenario, chains->states, first), weights);
    }
}

static chain_counts advance_all(const simulator *s, const population *chains, uint64_t stream,
                                const rung *now, const rung *next) {
    chain_counts counts = {0};
    chains_advance(s, chains, 0, chains->size, stream, now, next, &counts);
    return counts;
}

/* How many rungs a replica runs. The failing rung is run only for an observer. A ladder that ends
 * at the sampling floor is also run only for an observer. */
static uint32_t rungs_to_run(const ladder *steps, bool observed) {
    if (ladder_reaches_failure(steps)) {
        return steps->count - !observed;
    }
    return observed ? MAX(steps->count, 1) - 1 : 0;
}

static uint32_t light_frames(const scenario *scene) {
    return has_light_words(scene) ? LIGHT_FRAMES : 0;
}

/* Decodes the chains' states with the real decoder (the judge), and adds its failures to `result`.
 * Only states at a distance of at least `nearest` count. `reached` is the probability of their
 * rung. */
static void judge_states(const replica_batch *batch, uint32_t worker, distance nearest,
                         double reached, descent *result) {
    const double weight = reached / REPLICA_CHAINS;
    const simulator *judge = &batch->judges[worker];
    const population *chains = &batch->populations[worker];
    const uint32_t lanes = judge->unit.lanes;
    for (uint32_t first = 0; first < REPLICA_CHAINS; first += lanes) {
        const frame_block block = frames_at(judge->scenario, chains->states, first);
        frame_outcome outcomes[MAX_LANES];
        uint32_t wrong_bits[MAX_LANES] = {0};
        simulator_decode(judge, block, lanes, outcomes);
        for (uint32_t lane = 0, seen = 0; lane < lanes; lane++) {
            if (!fails_by_margin(outcomes[lane]) ||
                chains->state_distance[first + lane] < nearest) {
                continue;
            }
            if (seen++ == 0 && batch->bit_counters != NULL) {
                simulator_count_bits(&batch->bit_counters[worker], block, wrong_bits);
            }
            result->failures++;
            result->failing += weight;
            result->lost += outcomes[lane].lost ? weight : 0;
            result->undetected += outcomes[lane].passes ? weight : 0;
            result->wrong_bits += weight * wrong_bits[lane];
        }
    }
    result->decodes += REPLICA_CHAINS;
}

/* Once a descent has reached the failing rung, the chains are a fair sample of the failing
 * frames. */
static double mean_wrong_bits(const simulator *counter, const population *chains) {
    const uint32_t lanes = counter->unit.lanes;
    double sum = 0;
    for (uint32_t first = 0; first < chains->size; first += lanes) {
        uint32_t wrong_bits[MAX_LANES];
        simulator_count_bits(counter, frames_at(counter->scenario, chains->states, first),
                             wrong_bits);
        for (uint32_t lane = 0; lane < lanes; lane++) {
            sum += wrong_bits[lane];
        }
    }
    return sum / chains->size;
}

/* The chains have just been restarted from failing states, whose chance is `reached`. */
static void count_failures(const replica_batch *batch, uint32_t worker, const chain_counts *counts,
                           double reached, descent *result) {
    const population *chains = &batch->populations[worker];
    if (batch->judges != NULL) {
        judge_states(batch, worker, 0, reached, result);
        return;
    }
    const double each = reached / (double)counts->hits;
    result->failures = counts->hits;
    result->failing = reached;
    result->lost = each * (double)counts->lost;
    result->undetected = each * (double)counts->undetected;
    if (batch->bit_counters != NULL) {
        result->wrong_bits = reached * mean_wrong_bits(&batch->bit_counters[worker], chains);
    }
}

/* Takes one replica down one route. If the chains follow the surrogate, the real decoder judges a
 * sample of each rung, leaving out the frames of the next rung. It also judges a sample of the
 * failing rung. These sets partition all frames, so the BLER is unbiased however much the surrogate
 * differs. */
static void descend(const replica_batch *batch, uint32_t worker, uint32_t replica, route way,
                    descent *result) {
    const simulator *s = &batch->simulators[way][worker];
    population *chains = &batch->populations[worker];
    const ladder *steps = &batch->state->routes[way].ladder;
    chains->size = steps->chains;
    const uint32_t depths = batch->observer != NULL ? batch->observer->depths : 0;
    const uint64_t stream = hash_mix(batch->stream, replica) + way;
    const rung audited = {.law = steps->audit.law};
    result->audited = advance_all(s, chains, ~stream, &steps->audit, &audited).hits;
    result->decodes = (uint64_t)chains->size * rung_decodes(&steps->audit);
    double reached = 1;
    for (uint32_t i = 0; i < rungs_to_run(steps, depths > 0); i++) {
        const rung *now = &steps->rungs[i];
        const uint32_t depth = steps->count - 1 - i;
        if (depth == 0) {
            /* These steps only separate the copies that resampling made. A smaller population is
             * shown several times, so that the observer always gets REPLICA_CHAINS frames. */
            for (uint32_t place = 0; place < REPLICA_CHAINS; place += chains->size) {
                advance_all(s, chains, hash_mix(stream, i + place), now, now);
                show_frames(batch, worker, replica, way == ROUTE_MARGIN ? 0 : depths, place, 0,
                            reached);
            }
            result->decodes += (uint64_t)REPLICA_CHAINS * rung_decodes(now);
            return;
        }
        const distance next = now[1].bound;
        const chain_counts counts = advance_all(s, chains, hash_mix(stream, i), now, now + 1);
        result->decodes += (uint64_t)chains->size * rung_decodes(now);
        if (way == ROUTE_MARGIN && depth < depths) {
            show_frames(batch, worker, replica, depth, 0, next + 1, reached);
        }
        if (batch->judges != NULL) {
            judge_states(batch, worker, next + 1, reached, result);
        }
        const double states = (double)chains->size * CHAIN_STEPS * now->rounds;
        result->new_words = counts.new_words;
        result->deepest = reached;
        if (counts.hits == 0) {
            /* The top rung's frames are independent, so there a count of 0 is a bound. */
            result->deepest *= i == 0 ? UNSEEN_EVENTS / states : 1;
            return;
        }
        reached *=
            chains_resample(s->scenario, s->unit.lanes, chains, hash_mix(stream, i)) / states;
        if (depth == 1 && ladder_reaches_failure(steps)) {
            count_failures(batch, worker, &counts, reached, result);
        }
    }
}

/* Each replica takes one part of the block at random. The parts differ at most in filler bits and
 * in where they start in a symbol, so the same ladders and light words serve them all. */
static void choose_part(const replica_batch *batch, uint32_t worker, uint32_t replica) {
    const uint64_t draw = hash_mix(~batch->stream, replica);
    simulator *const all[] = {batch->simulators[ROUTE_MARGIN], batch->simulators[ROUTE_FALSE_PASS],
                              batch->judges, batch->bit_counters};
    for (size_t i = 0; i < COUNT_OF(all) && batch->observer == NULL; i++) {
        if (all[i] != NULL) {
            simulator_set_part(&all[i][worker],
                               (uint32_t)(draw % scenario_parts(all[i]->scenario)));
        }
    }
}

static void run_replica(void *context, uint32_t worker, uint32_t replica) {
    const replica_batch *batch = context;
    const simulator *counter = batch->bit_counters != NULL ? &batch->bit_counters[worker] : NULL;
    replica_result *result = &batch->results[replica];
    choose_part(batch, worker, replica);
    for (route way = ROUTE_MARGIN; way < ROUTES; way++) {
        descent *own = &result->descents[way];
        own->deepest = 1;
        if (batch->simulators[way] != NULL) {
            descend(batch, worker, replica, way, own);
        }
    }
    if (batch->for_light != NULL) {
        const uint64_t stream = hash_mix(hash_mix(batch->stream, replica) + ROUTES, 0);
        const simulator *s = &batch->for_light[worker];
        result->light = light_sample(s, counter, stream, light_frames(s->scenario));
    }
}

void replica_sums_add(replica_sums *sums, double estimate) {
    sums->sum += estimate;
    sums->squares += estimate * estimate;
}

static void add_replica(call_state *run, rare_run *state, const replica_result *replica) {
    double failing = replica->light.failing;
    double undetected = replica->light.undetected;
    double wrong_bits = replica->light.wrong_bits;
    state->light_hits += replica->light.hits;
    for (route way = ROUTE_MARGIN; way < ROUTES; way++) {
        const descent *result = &replica->descents[way];
        state->routes[way].failures += result->failures;
        state->routes[way].audited += result->audited;
        state->routes[way].new_words += result->new_words;
        state->routes[way].log_deepest += log(result->deepest);
        state->lost += result->lost;
        undetected += result->undetected;
        failing += result->failing;
        wrong_bits += result->wrong_bits;
        run->used.decodes += result->decodes;
    }
    state->replicas++;
    replica_sums_add(&state->undetected, undetected);
    replica_sums_add(&state->failing, failing);
    replica_sums_add(&state->wrong_bits, wrong_bits);
}

static polarcons_status extend_in(call_state *run, const scenario *scene, uint32_t replicas,
                                  const rare_observer *observer, rare_run *state, arena *memory) {
    const uint32_t threads = MIN(run->options.threads, replicas);
    replica_batch batch = {.state = state, .observer = observer, .stream = call_stream(run)};
    /* Except in a search, an observer must see the failures of the real decoder, not of its
     * surrogate. */
    const bool steered = state->routes[ROUTE_MARGIN].ladder.steered &&
                         (scene->use == FOR_SEARCH || observer == NULL);
    for (route way = ROUTE_MARGIN; way < ROUTES; way++) {
        const uint32_t wants =
            route_wants(way) | (way == ROUTE_MARGIN && steered ? WANT_SURROGATE : 0);
        if (state->routes[way].ladder.count > 0) {
            batch.simulators[way] = simulators_create(run, scene, wants, threads, memory);
        }
    }
    const bool by_margin = batch.simulators[ROUTE_MARGIN] != NULL;
    if (by_margin && steered && scene->use == FOR_REPORT) {
        batch.judges = simulators_create(run, scene, WANT_OUTCOMES, threads, memory);
    }
    if (has_light_words(scene)) {
        batch.for_light = batch.judges != NULL
                              ? batch.judges
                              : batch.simulators[by_margin ? ROUTE_MARGIN : ROUTE_FALSE_PASS];
    }
    if (state->counts_bits) {
        batch.bit_counters = simulators_create(run, scene, WANT_BITS, threads, memory);
    }
    batch.results = arena_alloc(memory, replicas, sizeof *batch.results);
    batch.populations = arena_alloc(memory, threads, sizeof *batch.populations);
    for (uint32_t i = 0; !memory->failed && i < threads; i++) {
        batch.populations[i] = population_allocate(scene, REPLICA_CHAINS, memory);
    }
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    const uint64_t cost = rare_replica_cost(scene, state, observer != NULL);
    TRY(call_parallel(run, replicas, (double)cost, run_replica, &batch));
    for (uint32_t i = 0; i < replicas; i++) {
        add_replica(run, state, &batch.results[i]);
        run->used.decodes += light_frames(scene);
    }
    return POLARCONS_OK;
}

polarcons_status rare_extend(call_state *run, const scenario *scene, uint32_t replicas,
                             const rare_observer *observer, rare_run *state) {
    TRY(rare_prepare(run, scene, UINT64_MAX, 1, state));
    arena memory = {0};
    return arena_finish(&memory, extend_in(run, scene, replicas, observer, state, &memory));
}

double rare_guess(const rare_run *state) {
    double sum = state->light_guess;
    for (route way = ROUTE_MARGIN; way < ROUTES; way++) {
        const ladder *steps = &state->routes[way].ladder;
        sum += ladder_reaches_failure(steps) ? steps->guess : 0;
    }
    return sum;
}

double rare_rough_mean(const rare_run *state) {
    const double pilots = state->tempers ? 1 : 0;
    const double sum = state->failing.sum + pilots * rare_guess(state);
    return sum > 0 ? sum / ((double)state->replicas + pilots) : rare_guess(state);
}

/* A tempered replica of 64 chains is typically good to 45 %. */
double rare_rough_error(const rare_run *state) {
    return sqrt(13.0 / state->routes[ROUTE_MARGIN].ladder.chains / (double)(state->replicas + 1));
}

bool rare_reaches_failure(const rare_run *state) {
    return ladder_reaches_failure(&state->routes[ROUTE_MARGIN].ladder) ||
           ladder_reaches_failure(&state->routes[ROUTE_FALSE_PASS].ladder);
}

uint64_t rare_replica_cost(const scenario *scene, const rare_run *state, bool observed) {
    uint64_t cost = light_frames(scene);
    const ladder *by_margin = &state->routes[ROUTE_MARGIN].ladder;
    cost += (uint64_t)by_margin->chains * rung_decodes(&by_margin->audit);
    if (!observed && ladder_reaches_failure(by_margin) && by_margin->steered) {
        cost += (uint64_t)REPLICA_CHAINS * by_margin->count; /* for the judge */
    }
    for (route way = ROUTE_MARGIN; way < ROUTES; way++) {
        const ladder *steps = &state->routes[way].ladder;
        for (uint32_t i = 0; i < rungs_to_run(steps, observed); i++) {
            const uint64_t chains = i + 1 < steps->count ? steps->chains : REPLICA_CHAINS;
            cost += chains * rung_decodes(&steps->rungs[i]);
        }
    }
    return MAX(cost, 1);
}
