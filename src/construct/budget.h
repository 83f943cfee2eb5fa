/* The one rule that says how much work a search gets. */
#ifndef POLARCONS_CONSTRUCT_BUDGET_H
#define POLARCONS_CONSTRUCT_BUDGET_H

#include "construct/construction.h"

/* The work, as a multiple of that at normal effort. */
double budget_effort(const construction *job);

/* The replicas for a step that gets `usual` ones at N = 256 with L = 4. Even. */
uint32_t budget_replicas(const construction *job, uint32_t n, double usual);

/* The same for work that need not grow with the length. */
static inline uint32_t budget_count(const construction *job, double usual) {
    return budget_replicas(job, 256, usual);
}

/* How often a search whose result owes much to luck is run. */
enum { MOST_ATTEMPTS = 4 };
uint32_t budget_attempts(const construction *job, uint32_t n);

#endif
