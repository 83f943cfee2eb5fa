/* Counts the usable cores, and shares items of work among threads. */
#ifndef POLARCONS_SUPPORT_PARALLEL_H
#define POLARCONS_SUPPORT_PARALLEL_H

#include "support/common.h"

#include <stdint.h>

/* ---- cores.c ---- */

/* The cores that this process may use, by CPU affinity and cgroup quota; at least 1. */
uint32_t usable_cores(void);

/* The tightest CPU quota of this process's cgroups and their parents, in cores, rounded up;
 * UINT32_MAX if there is none. `root` goes before every path: "" for the real system. */
uint32_t cgroup_cores(const char *root);

/* ---- parallel.c ---- */

typedef struct {
    /* Does one item. `worker` is below `threads`, and no two threads share one. */
    void (*work)(void *context, uint32_t worker, uint32_t item);
    void *context;
    uint32_t items;
    uint32_t threads;
    /* Runs on the calling thread after each of its items; false abandons the rest. */
    bool (*proceed)(void *proceed_context, uint32_t items_started);
    void *proceed_context;
} parallel_job;

/* False if abandoned. Where the system refuses a thread, the others do its share. */
bool parallel_run(const parallel_job *job);

#endif
