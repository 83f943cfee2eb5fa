/* The one rule that says how much work a search gets. */
#include "construct/construction.h"

#include <math.h>

double budget_effort(const construction *job) {
    const double efforts[] = {
        [POLARCONS_QUICK] = 0.12, [POLARCONS_NORMAL] = 1, [POLARCONS_THOROUGH] = 5};
    return efforts[job->run.options.effort];
}

/* A longer code gets more replicas, because it has more bits near the boundary of the information
 * set to tell apart. At lengths in the thousands the number falls again, because the BLER curve is
 * steeper and frames cost more. A blind search samples by tempering, whose replicas grow with the
 * length, so its number falls at every length. A slower decoder gets fewer replicas, which offsets
 * part of its cost. */
uint32_t budget_replicas(const construction *job, uint32_t n, double usual) {
    const double by_length = construction_is_blind(job)
                                 ? 3.2 / (1 + pow(n / 256.0, 0.75))
                                 : (1 + n / 256.0) / (1 + pow(n / 2048.0, 2));
    const double by_decoder = pow(decoder_cost(&job->decoder), -0.45);
    const double by_link = link_is_coarse(job->channel) ? 0.5 : 1; /* each state is decoded twice */
    return 2 * (uint32_t)fmax(
                   1, round(usual * budget_effort(job) * by_length * by_decoder * by_link / 2));
}

/* An attempt costs about N times the decoder's cost, less what its fewer replicas save. */
uint32_t budget_attempts(const construction *job, uint32_t n) {
    const double cost = n * pow(decoder_cost(&job->decoder), 2.0 / 3);
    return (uint32_t)fmax(1, fmin(round(budget_effort(job) * sqrt(2048 / cost)), MOST_ATTEMPTS));
}
