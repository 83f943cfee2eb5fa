/* A checkpoint is a stack of records, one for each loop that has begun, oldest first.
 *
 * A loop opens its record, which restores its state if an earlier run stored one, and stores it
 * after each turn. Storing drops the later records: they belong to inner loops, whose results the
 * state now holds. A finished loop's state makes it end at once, so a rerun skips to where the
 * last one stopped. A record of another call, or one that this version cannot use, is computed
 * again. */
#ifndef POLARCONS_RUN_CHECKPOINT_H
#define POLARCONS_RUN_CHECKPOINT_H

#include "support/common.h"

/* What a run has used so far. It is stored with every record. */
typedef struct {
    uint64_t streams, decodes;
} run_counters;

typedef struct {
    void *state; /* plain data, without pointers */
    size_t size;
    size_t offset;
    bool unchanged; /* the loop may take a trusted record of version 0.1 */
} loop_record;

/* A log of version 0.1 does not say which calls wrote it, so they start afresh. The tool's file
 * does say so, and this lets such a log keep its counted frames. */
void checkpoint_trust(polarcons_checkpoint *checkpoint);

/* All three do nothing when `log` is null. `identity` stands for the arguments of the call. */
polarcons_status checkpoint_open(polarcons_checkpoint *log, uint64_t seed, uint64_t identity,
                                 run_counters *counters, loop_record *record);
polarcons_status checkpoint_store(polarcons_checkpoint *log, const run_counters *counters,
                                  const loop_record *record);
polarcons_status checkpoint_flush(polarcons_checkpoint *log);

/* Keeps `value` under `key` at this place of the log. If an earlier run kept another value there,
 * the status is POLARCONS_DECODER_CHANGED. A log without such a record gains one, and loses
 * nothing. */
polarcons_status checkpoint_witness(polarcons_checkpoint *log, uint64_t key, uint64_t value);

#endif
