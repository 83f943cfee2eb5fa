#include "estimate/rare.h"

#include "support/hash.h"
#include "support/statistics.h"

#include <math.h>

/* Fewer replicas would judge their own spread too poorly, since their estimates are skewed. */
enum { LEAST_REPLICAS = 24, MOST_REPLICAS_AT_ONCE = 256 };
/* From here on a third of them will do. */
static const double ROUGH_PRECISION = 0.4;

typedef struct {
    double failing, deepest;
    chain_counts last; /* at the last level that it ran */
    uint64_t decodes;
} replica_result;

typedef struct {
    const ladder *ladder;
    const rare_observer *observer;
    station *stations;
    population *populations;
    replica_result *results;
    uint64_t stream;
} replica_batch;

/* Shows the frames that are at least `nearest` from failing: the rest belong to the next level. */
static void show_frames(const replica_batch *batch, uint32_t worker, uint32_t replica,
                        uint32_t depth, distance nearest, double probability) {
    const station *s = &batch->stations[worker];
    const population *chains = &batch->populations[worker];
    const uint32_t lanes = s->receiver->kernel->lanes;
    if (batch->observer == NULL || depth >= batch->observer->depths) {
        return;
    }
    for (uint32_t first = 0; first < chains->size; first += lanes) {
        double weights[MAX_LANES];
        for (uint32_t lane = 0; lane < lanes; lane++) {
            weights[lane] =
                chains->state_distance[first + lane] >= nearest ? probability / chains->size : 0;
        }
        batch->observer->observe(batch->observer->context, worker, replica, depth, first,
                                 frames_at(s->trial, chains->states, first), weights);
    }
}

static chain_counts advance_all(const station *s, const population *chains, uint64_t stream,
                                const level *now, distance next) {
    chain_counts counts = {0};
    for (uint32_t first = 0; first < chains->size; first += s->receiver->kernel->lanes) {
        chains_advance(s, chains, first, stream, now, next, &counts);
    }
    return counts;
}

static void run_replica(void *context, uint32_t worker, uint32_t replica) {
    const replica_batch *batch = context;
    const station *s = &batch->stations[worker];
    const population *chains = &batch->populations[worker];
    const level *levels = batch->ladder->levels;
    const uint32_t last = batch->ladder->count - 1;
    const uint64_t states = (uint64_t)chains->size * CHAIN_STEPS;
    const uint64_t stream = hash_mix(batch->stream, replica);
    replica_result *result = &batch->results[replica];
    result->deepest = 1;
    for (uint32_t i = 0; i < last; i++) {
        result->last = advance_all(s, chains, hash_mix(stream, i), &levels[i], levels[i + 1].bound);
        result->decodes += (uint64_t)chains->size * chain_decodes(s->trial->channel);
        show_frames(batch, worker, replica, last - i, levels[i + 1].bound + 1, result->deepest);
        if (result->last.hits == 0) {
            /* The top level's frames are independent, so there a count of 0 is a bound. */
            result->deepest *= i == 0 ? 3.7 / (double)states : 1;
            return;
        }
        result->deepest *= (double)result->last.hits / (double)states;
        chains_resample(s->trial, s->receiver->kernel->lanes, chains, hash_mix(stream, i));
    }
    if (levels[last].bound > 0) {
        return;
    }
    result->failing = result->deepest;
    if (batch->observer != NULL) {
        /* Parts the copies that resampling made. */
        (void)advance_all(s, chains, hash_mix(stream, last), &levels[last], 0);
        result->decodes += (uint64_t)chains->size * chain_decodes(s->trial->channel);
        show_frames(batch, worker, replica, 0, 0, result->failing);
    }
}

void replica_sums_add(replica_sums *sums, double estimate) {
    sums->sum += estimate;
    sums->squares += estimate * estimate;
}

static void add_replica(rare_run *state, const replica_result *result) {
    const double each = result->failing / (double)MAX(result->last.hits, 1);
    state->replicas++;
    state->failures_seen += result->failing > 0 ? result->last.hits : 0;
    state->lost += each * (double)result->last.lost;
    replica_sums_add(&state->undetected, each * (double)result->last.undetected);
    replica_sums_add(&state->failing, result->failing);
    replica_sums_add(&state->deepest, result->deepest);
}

static polarcons_status extend_in(session *run, const trial *t, uint32_t replicas,
                                  const rare_observer *observer, rare_run *state, arena *memory) {
    const uint32_t threads = MIN(run->options.threads, replicas);
    replica_batch batch = {
        .ladder = &state->ladder, .observer = observer, .stream = session_stream(run)};
    batch.stations = stations_create(run, t, WANT_MARGINS, threads, memory);
    batch.results = arena_alloc(memory, replicas, sizeof *batch.results);
    batch.populations = arena_alloc(memory, threads, sizeof *batch.populations);
    for (uint32_t i = 0; !memory->failed && i < threads; i++) {
        batch.populations[i] = population_allocate(t, REPLICA_CHAINS, memory);
    }
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    TRY(session_parallel(run, replicas, (double)rare_replica_cost(t, state), run_replica, &batch));
    for (uint32_t i = 0; i < replicas; i++) {
        add_replica(state, &batch.results[i]);
        run->used.decodes += batch.results[i].decodes;
    }
    return POLARCONS_OK;
}

polarcons_status rare_extend(session *run, const trial *t, uint32_t replicas,
                             const rare_observer *observer, rare_run *state) {
    if (state->ladder.count == 0) {
        TRY(ladder_build(run, t, UINT64_MAX, &state->ladder));
    }
    arena memory = {0};
    return arena_finish(&memory, extend_in(run, t, replicas, observer, state, &memory));
}

uint64_t rare_replica_cost(const trial *t, const rare_run *state) {
    return (uint64_t)REPLICA_CHAINS * chain_decodes(t->channel) * (MAX(state->ladder.count, 2) - 1);
}

double rare_mean(const rare_run *state) {
    return state->failing.sum / (double)MAX(state->replicas, 1);
}

static double relative_error(replica_sums sums, uint64_t replicas) {
    if (replicas < 2 || sums.sum <= 0) {
        return 1;
    }
    const double count = (double)replicas;
    return sqrt(fmax(0, sums.squares / sums.sum * count / sums.sum - 1) / (count - 1));
}

double rare_relative_error(const rare_run *state) {
    return relative_error(state->failing, state->replicas);
}

/* Student's interval for the logarithm of the mean, which leans the way that the estimates do.
 * Widely spread replicas are also skewed: a run that misses the few high ones finds both its mean
 * and its spread too low. The allowance for that grows with the spread of one replica. */
static double log_half_width(replica_sums sums, uint64_t replicas) {
    const double error = relative_error(sums, replicas);
    const double allowance = 1 + 0.8 * fmin(error * sqrt((double)replicas), 0.5);
    return student_quantile(MAX(replicas, 2) - 1) * error * allowance;
}

static double upper_bound(replica_sums sums, uint64_t replicas) {
    return fmin(1, sums.sum / (double)replicas * exp(log_half_width(sums, replicas)));
}

uint32_t rare_replicas_wanted(const rare_run *state, double precision) {
    const bool floored = state->ladder.count > 0 && !ladder_reaches_failure(&state->ladder);
    const uint64_t least =
        floored || precision >= ROUGH_PRECISION ? LEAST_REPLICAS / 3 : LEAST_REPLICAS;
    if (state->replicas < least) {
        return (uint32_t)(least - state->replicas);
    }
    const double excess = log_half_width(state->failing, state->replicas) / log1p(precision);
    if (state->failing.sum == 0 || excess <= 1) {
        return 0;
    }
    const double count = (double)state->replicas;
    const double missing = fmin(count * (excess * excess - 1), fmin(count, MOST_REPLICAS_AT_ONCE));
    return 8 * (uint32_t)ceil(missing / 8);
}

polarcons_bler rare_result(const trial *t, const rare_run *state) {
    const double count = (double)state->replicas;
    polarcons_bler result = {
        .size = sizeof result, .estimator = POLARCONS_RARE, .errors = state->failures_seen};
    if (state->failing.sum == 0) {
        result.stop = POLARCONS_FLOOR;
        result.high = result.undetected_high = upper_bound(state->deepest, state->replicas);
        return result;
    }
    /* Replicas that all agree, as when every frame fails, still saw only so many frames. */
    const double error = fmax(rare_relative_error(state), 2 / (double)state->failures_seen);
    result.bler = rare_mean(state);
    result.low =
        result.bler * exp(-fmax(log_half_width(state->failing, state->replicas), 1.96 * error));
    result.high = upper_bound(state->failing, state->replicas);
    if (decoder_has_list(t->decoder)) {
        result.path_loss = fmin(state->lost / count, result.bler);
        result.path_selection = result.bler - result.path_loss;
    }
    /* The run is worth 1 / error^2 independent failures. A kind that none of them showed has a
     * share below 3.7 of them, so that much is added to what was seen. */
    const double unseen = result.bler * 3.7 * fmax(error * error, 1 / (double)state->failures_seen);
    result.undetected = state->undetected.sum / count;
    result.undetected_high =
        fmin(result.high, upper_bound(state->undetected, state->replicas) + unseen);
    return result;
}
