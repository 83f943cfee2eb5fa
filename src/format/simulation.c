#include "format/simulation.h"

#include "format/digest.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

uint64_t shard_first_frame(uint64_t frames, uint64_t index, uint64_t count) {
    /* floor(index * frames / count), without the overflow */
    return frames / count * index + frames % count * index / count;
}

static void point_row(const void *context, size_t index, result_row *row) {
    const simulation *run = context;
    const measured_point *point = &run->points[index];
    row_add_point(row, run->record.channel, &run->record.shape, point->point);
    row_add_bler(row, &run->record, &point->bler);
    if (run->shard_count > 0) {
        row_add_count(row, "path_loss_errors", point->bler.path_loss_errors);
        row_add_count(row, "path_selection_errors", point->bler.path_selection_errors);
        row_add_count(row, "undetected_errors", point->bler.undetected_errors);
    }
}

void simulation_write(FILE *out, data_format format, const simulation *run) {
    if (format != FORMAT_JSON) {
        rows_write(out, format, run->point_count, point_row, run);
        return;
    }
    record_write_start(out, &run->record);
    record_write_conditions(out, &run->record);
    if (run->max_frames > 0) {
        json_write_key(out, "max_frames");
        fprintf(out, "%" PRIu64, run->max_frames);
    }
    if (run->shard_count > 0) {
        result_row row = {0};
        row_add_count(&row, "index", run->shard_index);
        row_add_count(&row, "count", run->shard_count);
        json_write_object(out, "shard", &row);
    }
    json_write_key(out, "points");
    rows_write(out, format, run->point_count, point_row, run);
    record_write_end(out);
}

static bool read_required(json_value object, const char *key, uint64_t least, uint64_t most,
                          uint64_t *count, problem *why) {
    if (!json_member(object, key)) {
        return REJECT(why, "\"%s\" is missing; use the file as simulate --shard wrote it", key);
    }
    return json_count_member(object, key, least, most, count, why);
}

static bool read_point(json_value object, const simulation *shard, measured_point *point,
                       problem *why) {
    const polarcons_channel_kind kind = shard->record.channel;
    const uint64_t frames =
        shard_first_frame(shard->max_frames, shard->shard_index + 1, shard->shard_count) -
        shard_first_frame(shard->max_frames, shard->shard_index, shard->shard_count);
    polarcons_bler *bler = &point->bler;
    bler->size = sizeof *bler;
    if (kind != POLARCONS_TABLE && !json_member(object, point_name(kind))) {
        return REJECT(why, "a point has no \"%s\"", point_name(kind));
    }
    return record_read_point(object, kind, &point->point, why) &&
           read_required(object, "frames", frames, frames, &bler->frames, why) &&
           read_required(object, "errors", 0, frames, &bler->errors, why) &&
           read_required(object, "path_loss_errors", 0, bler->errors, &bler->path_loss_errors,
                         why) &&
           read_required(object, "path_selection_errors", 0, bler->errors - bler->path_loss_errors,
                         &bler->path_selection_errors, why) &&
           read_required(object, "undetected_errors", 0, bler->errors, &bler->undetected_errors,
                         why);
}

static bool read_points(json_value points, simulation *shard, problem *why) {
    size_t count = 0;
    for (json_value point = json_first(points); point; point = json_next(point)) {
        count++;
    }
    if (count == 0 || count > SIMULATION_MAX_POINTS) {
        return REJECT(why, "\"points\" must list 1 to %d points", SIMULATION_MAX_POINTS);
    }
    shard->points = calloc(count, sizeof *shard->points);
    if (!shard->points) {
        return reject_for_memory(why);
    }
    for (json_value point = json_first(points); point; point = json_next(point)) {
        if (!read_point(point, shard, &shard->points[shard->point_count++], why)) {
            return false;
        }
    }
    return true;
}

bool simulation_read_shard(const char *text, simulation *shard, problem *why) {
    *shard = (simulation){0};
    record_start(&shard->record);
    json_value root = NULL;
    if (!record_read(text, &root, &shard->record, why)) {
        return false;
    }
    json_value part = json_member(root, "shard");
    if (!part || !shard->record.has_decoder || !shard->record.has_channel) {
        return REJECT(why, "this is not a shard; merge takes the JSON of simulate --shard I/COUNT");
    }
    return read_required(root, "seed", 0, UINT64_MAX, &shard->record.options.seed, why) &&
           read_required(root, "max_frames", 1, UINT64_MAX, &shard->max_frames, why) &&
           read_required(part, "count", 1, SIMULATION_MAX_SHARDS, &shard->shard_count, why) &&
           read_required(part, "index", 0, shard->shard_count - 1, &shard->shard_index, why) &&
           read_points(json_member(root, "points"), shard, why);
}

static uint64_t digest_points(const simulation *run) {
    uint64_t digest = DIGEST_START;
    for (size_t i = 0; i < run->point_count; i++) {
        digest = digest_real(digest, run->points[i].point);
    }
    return digest;
}

/* The first version that counts the same errors as the record's. */
static const char *counting_version(const run_record *record) {
    return strcmp(record->version, "0.2.0") == 0 ? "0.1.0" : record->version;
}

const char *simulation_difference(const simulation *one, const simulation *other) {
    const run_record *a = &one->record;
    const run_record *b = &other->record;
    const struct {
        bool differs;
        const char *name;
    } parts[] = {
        {strcmp(counting_version(a), counting_version(b)) != 0, "version of polarcons"},
        {digest_code(DIGEST_START, a) != digest_code(DIGEST_START, b), "code"},
        {digest_decoder(DIGEST_START, a) != digest_decoder(DIGEST_START, b), "decoder"},
        {digest_channel(DIGEST_START, a) != digest_channel(DIGEST_START, b), "channel"},
        {a->options.seed != b->options.seed, "--seed"},
        {one->max_frames != other->max_frames, "--max-frames"},
        {one->shard_count != other->shard_count, "number of shards"},
        {one->point_count != other->point_count || digest_points(one) != digest_points(other),
         "channel points"},
    };
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if (parts[i].differs) {
            return parts[i].name;
        }
    }
    return NULL;
}

void simulation_release(simulation *run) {
    record_release(&run->record);
    free(run->points);
    run->points = NULL;
}
