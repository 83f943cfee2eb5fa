#ifndef POLARCONS_SUPPORT_CORES_H
#define POLARCONS_SUPPORT_CORES_H

#include <stdint.h>

/* The cores that this process may use, by CPU affinity and cgroup quota; at least 1. */
uint32_t usable_cores(void);

#endif
