/* The run that picks a ladder's levels, and tunes the steps on each. */
#include "estimate/rare/pilot.h"

#include <math.h>

/* The share of moves that should be accepted. A pair gets as far on shorter steps. */
static const double ACCEPTANCE = 0.38;
static const double PAIRED_ACCEPTANCE = 0.47;

typedef struct {
    const pilot *pilot;
    const level *now, *next;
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

static void add_counts(chain_counts *sum, const chain_counts *part) {
    sum->hits += part->hits;
    sum->new_words += part->new_words;
    for (uint32_t kind = 0; kind < MOVE_KINDS; kind++) {
        sum->tried[kind] += part->tried[kind];
        sum->accepted[kind] += part->accepted[kind];
    }
}

/* A blend b leaves the correlation sqrt(1 - b^2). */
static double stirring(const pilot *p, const level *now) {
    const double blend = now->step[MOVE_BLEND];
    return ((double)p->counts.accepted[MOVE_BLEND] * (1 - sqrt(1 - blend * blend)) +
            (double)p->counts.accepted[MOVE_RENEW] * now->step[MOVE_RENEW]) /
           p->chains.size;
}

static void tune_steps(const pilot *p, level *now) {
    const double aim = steps_come_in_pairs(p->simulators, now) ? PAIRED_ACCEPTANCE : ACCEPTANCE;
    for (uint32_t kind = 0; kind < MOVE_KINDS; kind++) {
        if (p->counts.tried[kind] > 0) {
            const double share = (double)p->counts.accepted[kind] / (double)p->counts.tried[kind];
            const double factor = 1 + (kind == MOVE_BLEND ? 1.5 : 2.5) * (share - aim);
            now->step[kind] = (float)fmin(1, now->step[kind] * fmax(0.4, factor));
        }
    }
}

/* The counts are sums of integers, so the items may suit the threads: a decoder that takes batches
 * gets one from each. */
polarcons_status pilot_run(pilot *p, level *now, const level *next) {
    const uint32_t blocks = p->chains.size / MAX_LANES;
    const uint32_t each =
        p->simulators->span > MAX_LANES ? (blocks - 1) / p->run->options.threads + 1 : 1;
    const uint32_t items = (blocks + each - 1) / each;
    pilot_round round = {.pilot = p, .now = now, .next = next, .share = each * MAX_LANES};
    p->stream = call_stream(p->run);
    TRY(call_parallel(p->run, items, round.share * level_decodes(now), advance_item, &round));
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
