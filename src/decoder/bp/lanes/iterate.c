/* One iteration of BP, with a frame in each lane. */
#include "decoder/graph/graph.h"

#define IN_ORDER false
#include "decoder/graph/lanes/sweep.h"

void ISA_NAME(bp_iterate)(const graph_job *job, const uint32_t *done) {
    sweep_graph(job, 0U - vu_min(*(const vu *)done, vu_splat(1)), true);
}
