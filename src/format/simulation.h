/* The result of simulate, whole or as one shard of a counting run. */
#ifndef POLARCONS_FORMAT_SIMULATION_H
#define POLARCONS_FORMAT_SIMULATION_H

#include "format/record.h"

enum { SIMULATION_MAX_POINTS = 1000, SIMULATION_MAX_SHARDS = 1000000 };

typedef struct {
    double point;
    polarcons_bler bler;
    double work;
} measured_point;

typedef struct {
    run_record record;
    uint64_t max_frames;               /* of the whole run; 0 for the default */
    uint64_t shard_index, shard_count; /* the count is 0 for a whole run */
    bool has_work;
    bool is_silent; /* nothing is sent, and the rates are of false alarms */
    size_t point_count;
    measured_point *points;
} simulation;

/* The first frame of shard `index`; that of shard `count` is `frames`. */
uint64_t shard_first_frame(uint64_t frames, uint64_t index, uint64_t count);

/* The JSON up to its "points". */
void simulation_write_start(FILE *out, const simulation *run);
/* The column widths of the table or CSV. For several points they do not depend on the results. */
row_layout simulation_lay_out(const simulation *run);
/* Two row_sources. The first gives the results. The second gives dummy rows that are as wide as the
 * results are likely to get. */
void simulation_row(const void *context, size_t index, result_row *row);
void simulation_roomy_row(const void *context, size_t index, result_row *row);
/* Reads a shard's JSON. Only the counts of its results are set, not the rates. Release the shard
 * whether or not this succeeds. */
bool simulation_read_shard(const char *text, simulation *shard, problem *why);
uint64_t digest_points(uint64_t digest, const simulation *run);
/* Names a setting in which two shards differ, or returns null if they belong to the same run. */
const char *simulation_difference(const simulation *one, const simulation *other);
void simulation_release(simulation *run);

#endif
