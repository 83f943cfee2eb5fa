#ifndef POLARCONS_SUPPORT_CORES_H
#define POLARCONS_SUPPORT_CORES_H

#include <stdint.h>

/* The cores that this process may use, by CPU affinity and cgroup quota; at least 1. */
uint32_t usable_cores(void);

/* The tightest CPU quota of this process's cgroups and their parents, in cores, rounded up;
 * UINT32_MAX if there is none. `root` goes before every path: "" for the real system. */
uint32_t cgroup_cores(const char *root);

#endif
