/* Samples E[P'_i], the mean chance that bit i is the first error, where errors are too rare to
 * count. */
#include "estimate/rare/rare.h"

#include <math.h>

typedef struct {
    simulator *simulators;
    double *scratch;  /* [thread][n + 1]: a rung's sums, then its weight */
    double *profiles; /* [replica][n] */
    uint32_t *rungs;  /* [replica] */
} profile_batch;

/* All frames of one rung have one weight, which is applied once the rung is complete. */
static void observe(void *context, uint32_t worker, uint32_t replica, uint32_t depth,
                    uint32_t first, frame_block block, const double *weights) {
    (void)depth;
    const profile_batch *batch = context;
    const simulator *s = &batch->simulators[worker];
    const uint32_t lanes = s->unit.lanes;
    const size_t n = s->scenario->code->coding.n;
    double *scratch = batch->scratch + worker * (n + 1);
    double *weight = scratch + n;
    _Alignas(64) float counted[MAX_LANES];
    _Alignas(64) float totals[MAX_LANES];
    frame_outcome outcomes[MAX_LANES];
    for (uint32_t lane = 0; lane < lanes; lane++) {
        counted[lane] = weights[lane] > 0 ? 1.0F : 0.0F;
        *weight = fmax(*weight, weights[lane]);
    }
    simulator_decode(s, block, lanes, outcomes);
    simulator_soften(s, first, counted, totals);
    if (first + lanes == REPLICA_CHAINS) {
        simulator_collect(s, scratch);
        for (size_t i = 0; i < n; i++) {
            batch->profiles[replica * n + i] += scratch[i] * *weight;
        }
        *weight = 0;
        batch->rungs[replica]++;
    }
}

static polarcons_status extend_in(call_state *run, const scenario *scene, uint32_t replicas,
                                  rare_run *state, replica_sums *total, double *sums,
                                  arena *memory) {
    const size_t n = scene->code->coding.n;
    const uint32_t threads = MIN(run->options.threads, replicas);
    profile_batch batch = {.simulators =
                               simulators_create(run, scene, WANT_TRACE, threads, memory)};
    batch.scratch = arena_alloc(memory, threads, sizeof(double) * (n + 1));
    batch.profiles = arena_alloc(memory, replicas, sizeof(double) * n);
    batch.rungs = arena_alloc(memory, replicas, sizeof *batch.rungs);
    if (memory->failed) {
        return POLARCONS_NO_MEMORY;
    }
    const rare_observer observer = {observe, &batch, MAX_RUNGS};
    TRY(rare_extend(run, scene, replicas, &observer, state));
    for (size_t replica = 0; replica < replicas; replica++) {
        double sum = 0;
        for (size_t i = 0; i < n; i++) {
            sums[i] += batch.profiles[replica * n + i];
            sum += batch.profiles[replica * n + i];
        }
        replica_sums_add(total, sum);
        run->used.decodes += (uint64_t)batch.rungs[replica] * REPLICA_CHAINS;
    }
    return POLARCONS_OK;
}

polarcons_status profile_extend(call_state *run, const scenario *scene, uint32_t replicas,
                                rare_run *state, replica_sums *total, double *sums) {
    arena memory = {0};
    return arena_finish(&memory, extend_in(run, scene, replicas, state, total, sums, &memory));
}
