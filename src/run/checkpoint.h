/* A checkpoint is a stack of loop records, one for each loop that has begun, oldest first.
 *
 * A loop first opens its loop record, which restores any state that an earlier run stored. The loop
 * then stores its state after each iteration. Storing drops all later loop records, because they
 * belong to inner loops whose results the state already holds. A finished loop's state makes it end
 * at once, so a rerun skips to where the last run stopped. Work that was stored by a different call
 * or by an incompatible version is done again. */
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
} loop_entry;

/* A log of version 0.1 does not say which calls wrote it, so by default its work is done again. The
 * tool's checkpoint file does identify the run. The tool calls this to keep the counted frames of
 * such a log. */
void checkpoint_trust(polarcons_checkpoint *checkpoint);

/* All three do nothing when `log` is null. `identity` stands for the arguments of the call. */
polarcons_status checkpoint_open(polarcons_checkpoint *log, uint64_t seed, uint64_t identity,
                                 run_counters *counters, loop_entry *record);
polarcons_status checkpoint_store(polarcons_checkpoint *log, const run_counters *counters,
                                  const loop_entry *record);
polarcons_status checkpoint_flush(polarcons_checkpoint *log);

/* Stores `value` under `key` at the current place in the log. Returns POLARCONS_DECODER_CHANGED if
 * an earlier run stored a different value there. If the log has no such entry, one is inserted and
 * the later entries are kept. */
polarcons_status checkpoint_witness(polarcons_checkpoint *log, uint64_t key, uint64_t value);

#endif
