/* Sets up the factor graph for a block, with a frame in each lane. graph/reference.h defines the
 * messages. */
#include "decoder/graph/graph.h"

#include <math.h>

/* Extra vectors between layers. Without them, the layers would lie a power of two apart and compete
 * for the same cache sets. */
enum { STAGGER = 5 };

graph_job graph_job_create(const receiver *r, arena *memory) {
    const polarcons_decoder *settings = &r->is.decoder.settings;
    const size_t row = sizeof(float) * r->is.unit.lanes;
    graph_job job = {.plan = &r->plan,
                     .exact = settings->arithmetic == POLARCONS_EXACT,
                     .scale = graph_scale(settings),
                     .llr = r->llr,
                     .ties = r->ties,
                     .stride = r->plan.n + STAGGER};
    job.layers = arena_alloc(memory, (ceil_log2(r->plan.n) + 1) * job.stride, row);
    job.scratch = arena_alloc(memory, r->plan.words, 3 * row);
    if (!memory->failed) {
        job.word = r->decided != NULL ? r->decided
                                      : job.scratch + 2 * (size_t)r->plan.words * r->is.unit.lanes;
    }
    return job;
}

void graph_job_update(const graph_job *job, uint32_t lanes) {
    const size_t above = ceil_log2(job->plan->n) * job->stride * lanes;
    for (size_t j = 0; j < above; j++) {
        job->layers[j] = 0;
    }
    for (size_t j = 0; j < (size_t)job->plan->n * lanes; j++) {
        job->layers[above + j] = job->plan->model->mask[j / lanes] ? 0 : INFINITY;
    }
}
