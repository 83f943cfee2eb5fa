/* The iterations of SCAN, with a frame in each lane. */
#include "decoder/graph/graph.h"

#define IN_ORDER true
#include "decoder/graph/lanes/sweep.h"

void ISA_NAME(scan_iterate)(const graph_job *job, uint32_t iterations) {
    for (uint32_t done = 0; done < iterations; done++) {
        sweep_graph(job, vu_splat(done > 0 ? ALL_BITS : 0), done + 1 == iterations);
    }
}
