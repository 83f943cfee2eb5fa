/* Runs the pilot's chains on one rung, and tunes the sizes of that rung's moves. */
#include "estimate/rare/pilot.h"

#include <math.h>

/* The share of moves that should be accepted. Paired blends travel as far with shorter steps, so
 * their share is higher. */
static const double ACCEPTANCE = 0.38;
static const double PAIRED_ACCEPTANCE = 0.47;

typedef struct {
    const pilot *pilot;
    const rung *now, *next;
    uint32_t share; /* the chains of an item */
    chain_counts counts[PILOT_ITEMS];
} pilot_round;

static void advance_item(void *context, uint32_t worker, uint32_t item) {
    pilot_round *round = context;
    const pilot *p = round->pilot;
    chain_counts counts = {0};
    chains_advance(&p->simulators[worker], &p->chains, item * round->share,
                   MIN((item + 1) * round->share, p->chains.size), p->stream, round->now,
                   round->next, &counts);
    round->counts[item] = counts;
}

static void add_counts(chain_counts *sum, const chain_counts *more) {
    sum->hits += more->hits;
    sum->new_words += more->new_words;
    for (uint32_t kind = 0; kind < MOVE_KINDS; kind++) {
        sum->tried[kind] += more->tried[kind];
        sum->accepted[kind] += more->accepted[kind];
    }
}

/* The share of its noise that a chain replaced, summed over the steps. A blend of size b leaves the
 * correlation sqrt(1 - b^2) with the old noise. */
static double stirring(const pilot *p, const rung *now) {
    const double blend = now->step[MOVE_BLEND];
    return ((double)p->counts.accepted[MOVE_BLEND] * (1 - sqrt(1 - blend * blend)) +
            (double)p->counts.accepted[MOVE_RENEW] * now->step[MOVE_RENEW]) /
           p->chains.size;
}

static void tune_steps(const pilot *p, rung *now) {
    const double aim = steps_come_in_pairs(p->simulators, now) ? PAIRED_ACCEPTANCE : ACCEPTANCE;
    for (uint32_t kind = 0; kind < MOVE_KINDS; kind++) {
        if (p->counts.tried[kind] > 0) {
            const double share = (double)p->counts.accepted[kind] / (double)p->counts.tried[kind];
            const double factor = 1 + (kind == MOVE_BLEND ? 1.5 : 2.5) * (share - aim);
            now->step[kind] = (float)fmin(1, now->step[kind] * fmax(0.4, factor));
        }
    }
}

/* The counts are integers, so the result does not depend on how the chains are divided among the
 * threads. A decoder that takes batches gets one large batch from each thread. */
polarcons_status pilot_run(pilot *p, rung *now, const rung *next) {
    const uint32_t blocks = p->chains.size / MAX_LANES;
    const uint32_t each =
        p->simulators->span > MAX_LANES ? (blocks - 1) / p->run->options.threads + 1 : 1;
    const uint32_t items = (blocks + each - 1) / each;
    pilot_round round = {.pilot = p, .now = now, .next = next, .share = each * MAX_LANES};
    p->stream = call_stream(p->run);
    TRY(call_parallel(p->run, items, round.share * rung_decodes(now), advance_item, &round));
    p->run->used.decodes += pilot_cost(p, now);
    p->decodes_left -= pilot_cost(p, now);
    p->counts = (chain_counts){0};
    for (uint32_t item = 0; item < items; item++) {
        add_counts(&p->counts, &round.counts[item]);
    }
    p->stirred = stirring(p, now);
    tune_steps(p, now);
    return POLARCONS_OK;
}
